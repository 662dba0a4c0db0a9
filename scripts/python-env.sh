#!/usr/bin/env bash
# Makes a fresh environment in build/python, with the package and what its tests need.
set -euo pipefail
cd "$(dirname "$0")/.."

install() { build/python/bin/pip install --quiet --disable-pip-version-check --no-compile "$@"; }

echo "Installing into build/python with pip: . $(xargs <python/tests/requirements.txt)" >&2
python3 -m venv --clear build/python
# The extension takes the library with other features, so it is built apart from the C library.
CARGO_TARGET_DIR=$PWD/target/python install .
# It must work before anything else is there.
build/python/bin/python -I -c 'import polarssd; polarssd.simulate("rm:8:4", 0)'
install --requirement python/tests/requirements.txt
