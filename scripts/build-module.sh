#!/usr/bin/env bash
# Builds the GNU Radio module in build/gr against this checkout's library, then the CMake target
# given, if any.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/paths.sh

cmake -S gr-polarssd -B build/gr -DCMAKE_TARGET_MESSAGES=OFF \
    -DPOLARSSD_FROM_CHECKOUT=ON \
    -DPOLARSSD_WERROR="${WERROR:-OFF}" -DCMAKE_INSTALL_PREFIX="${prefix:-/}" \
    -DCMAKE_INSTALL_LIBDIR:STRING="$libdir" >/dev/null
# The make that cmake starts is no child of ours, and must not look for our job server.
export MAKEFLAGS=--no-print-directory
cmake --build build/gr -j "${JOBS:-2}"
for target in "$@"; do cmake --build build/gr --target "$target"; done
