#!/usr/bin/env bash
# fuzz.sh SECONDS [TARGET...]: runs each fuzz target for that long, after replaying its seeds.
# A finding lands in fuzz/artifacts. Once it is fixed, move it to fuzz/seeds/TARGET to keep it.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=$1
targets=("${@:2}")

PATH=$PWD/build/tools/bin:$PATH
if ! command -v cargo-fuzz >/dev/null; then
    echo "Installing cargo-fuzz into build/tools" >&2
    cargo install --quiet --locked --debug --root build/tools cargo-fuzz
fi

# AddressSanitizer needs a nightly compiler. Without it, bounds and overflow are still checked.
cargo=(cargo fuzz)
options=(--debug-assertions --codegen-units 16 --target-dir target/fuzz)
if [[ ${SANITIZER:-} != none ]] && rustup run nightly rustc --version >/dev/null 2>&1; then
    cargo=(rustup run nightly cargo fuzz)
else
    options+=(--sanitizer none)
fi

cp Cargo.lock fuzz/Cargo.lock
((${#targets[@]} > 0)) || mapfile -t targets < <("${cargo[@]}" list)
for target in "${targets[@]}"; do
    echo "== fuzzing $target for $seconds s"
    mkdir -p "fuzz/corpus/$target" "fuzz/seeds/$target"
    "${cargo[@]}" run "${options[@]}" "$target" "fuzz/corpus/$target" "fuzz/seeds/$target" -- \
        -max_total_time="$seconds" -timeout=20 -max_len=4096 -len_control=0 -verbosity=0 \
        -print_funcs=0 -print_final_stats=1 -seed="${FUZZ_SEED:-0}" 2>&1 |
        sed '/^###### Recommended/,/^###### End/d'
done
