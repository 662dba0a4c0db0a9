#!/usr/bin/env bash
# Runs the tests of the search and the decoder on a release build for AArch64, under emulation.
set -euo pipefail
cd "$(dirname "$0")/.."
target=aarch64-unknown-linux-gnu

# A standard library serves only the compiler that it was built with, and Debian's is for its own.
[[ -d $(rustc --print target-libdir --target $target) ]] || export RUSTC=/usr/bin/rustc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
# The loader must find its own C library. With Debian's other one for arm64, new threads hang.
root=/usr/aarch64-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L $root -E LD_LIBRARY_PATH=$root/lib"
cargo test --locked --release --lib --no-default-features --target $target --target-dir target/arm \
    -- search:: decoder::
