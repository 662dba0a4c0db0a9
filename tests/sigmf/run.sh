#!/bin/sh
# Tests the command given as $1 against the sigmf package, which it installs under target/.
set -eu

command=$(realpath "${1:?usage: run.sh PATH/TO/polarssd}")
here=$(dirname "$(realpath "$0")")
venv=$here/../../target/sigmf-venv

if ! "$venv/bin/python" -c 'import sigmf' 2>/dev/null; then
    echo "Installing the sigmf package into target/sigmf-venv"
    python3 -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check 'sigmf>=1.2,<2'
fi
POLARSSD=$command exec "$venv/bin/python" -B "$here/test_sigmf.py"
