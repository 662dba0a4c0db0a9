#!/usr/bin/env bash
# Runs every linter, and fails at the end if any did.
set -euo pipefail
cd "$(dirname "$0")/.."

# The formatters' output changes between releases, so they come pinned from PyPI.
tools=build/linters
if ! cmp -s scripts/linters.txt $tools/installed.txt; then
    echo "Installing into $tools with pip: $(xargs <scripts/linters.txt)" >&2
    python3 -m venv --clear $tools
    $tools/bin/pip install --quiet --requirement scripts/linters.txt
    cp scripts/linters.txt $tools/installed.txt
fi

failed=()
run() {
    echo "== $*"
    "$@" || failed+=("$*")
}

# run_on 'PATTERN...' COMMAND...: the files that git knows, or would add, are the last arguments.
run_on() {
    local patterns
    read -ra patterns <<<"$1"
    echo "== ${*:2} $1"
    git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" |
        xargs -0 --no-run-if-empty "${@:2}" || failed+=("${*:2}")
}

run cargo fmt --all --check
run_on 'fuzz/*.rs' rustfmt --check --edition 2024
run cargo clippy --locked --all-targets -- -D warnings
run cargo clippy --locked --no-default-features -- -D warnings
run cargo clippy --locked --package polarssd-python -- -D warnings
cp Cargo.lock fuzz/Cargo.lock
run cargo clippy --manifest-path fuzz/Cargo.toml -- -D warnings
run env RUSTDOCFLAGS=-Dwarnings cargo doc --locked --no-deps --no-default-features
run_on '*.c *.cc *.cpp *.h :!include/polarssd.h' $tools/bin/clang-format --dry-run --Werror
run_on '*.py *.pyi' $tools/bin/ruff check
run_on '*.py *.pyi' $tools/bin/ruff format --check
# Two packages are called polarssd, and one run of mypy can take only one.
run_on 'gr-polarssd/*.py :!gr-polarssd/tests/*' $tools/bin/mypy
run_on '*.py *.pyi :!gr-polarssd/* :!*tests/*' $tools/bin/mypy
run_on '*.sh .ci/run' shellcheck --external-sources

if ((${#failed[@]} > 0)); then
    printf 'failed: %s\n' "${failed[@]}" >&2
    exit 1
fi
