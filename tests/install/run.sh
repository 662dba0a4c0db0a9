#!/usr/bin/env bash
# Installs into a private prefix, builds programs against it outside the checkout, uninstalls,
# and installs the command with cargo. Run by `make test-install`, after the build.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
unset MAKEFLAGS PREFIX LIBDIR DESTDIR LD_LIBRARY_PATH
prefix="$scratch/my prefix"
lib=$prefix/lib

holds() { grep -F -- "$1" >/dev/null; }
files_in() { find "$1" ! -type d; }
needs_shared_library() { readelf -d "$1" | holds '[libpolarssd.so.1]'; }
# refused WORDS COMMAND...
refused() {
    if "${@:2}" >"$scratch/refusal" 2>&1; then return 1; fi
    holds "$1" <"$scratch/refusal"
}

echo "== make install, where cargo does not work"
mkdir -p "$scratch/no-cargo" "$lib"
ln -s /bin/false "$scratch/no-cargo/cargo"
touch "$lib/libother.so"
PATH=$scratch/no-cargo:$PATH make -s install PREFIX="$prefix" >"$scratch/advice"
readelf -d "$lib/libpolarssd.so" | holds 'soname: [libpolarssd.so.1]'
[[ $(nm -D --defined-only "$lib/libpolarssd.so" | grep -vc ' polarssd_' || true) == 0 ]]

echo "== consumers, with only the printed advice"
mkdir "$scratch/consumer"
cp examples/chain.cpp tests/c_abi/version_1_0.c tests/install/CMakeLists.txt "$scratch/consumer"
(
    cd "$scratch/consumer"
    eval "$(grep '^ *export ' ../advice)"
    [[ $(polarssd --version) == "polarssd $(pkg-config --modversion polarssd)" ]]
    eval "cc version_1_0.c $(pkg-config --cflags --libs polarssd) -o shared"
    eval "cc -static version_1_0.c $(pkg-config --static --cflags --libs polarssd) -o static" \
        2>static.log || { cat static.log && false; }
    cmake -S . -B . >/dev/null
    cmake --build . >/dev/null
    needs_shared_library shared
    needs_shared_library cmake-shared
    ./shared
    unset LD_LIBRARY_PATH
    ./cmake-shared | holds 'block error rate'
    ./static
    ./cmake-static
    if needs_shared_library cmake-static; then false; fi
    if "$checkout/scripts/dependencies.sh" --have gnuradio; then
        read -ra python < <(sed -n '1s/^#! *//p' "$(command -v grcc)")
        "${python[@]}" -c 'from gnuradio import polarssd as p; p.decoder("rm:8:4"); print(p.__file__)' |
            holds "$prefix"
    fi
)

echo "== the static library, as built and as installed, beside another Rust library"
for lto in on off; do
    rustc --crate-type staticlib -O -C lto=$lto tests/install/other.rs -o "$scratch/lto-$lto.a"
done
read -ra system_libs <packaging/static-libs.txt
# link_and_run ARCHIVE...
link_and_run() {
    cc -Iinclude tests/install/beside.c "$@" "${system_libs[@]}" -o "$scratch/beside"
    "$scratch/beside"
}
exports() { nm --defined-only "$@" | awk 'NF == 3 { print $3 }'; }
for archive in target/release/libpolarssd.a "$lib/libpolarssd.a"; do
    diff <(exports -g "$archive") <(exports -D "$lib/libpolarssd.so")
    for other in "$scratch"/lto-*.a; do
        link_and_run "$archive" "$other"
        link_and_run "$other" "$archive"
    done
done

echo "== the static link list is the compiler's"
if [[ $(rustc -vV) == *linux-gnu* ]]; then
    # The C compiler adds its own libgcc and libc, in the form that suits the link.
    rustc --crate-type staticlib --print native-static-libs -o "$scratch/empty.a" - </dev/null 2>&1 |
        holds "native-static-libs: -lgcc_s $(<packaging/static-libs.txt) -lc"
fi

echo "== make uninstall"
make -s uninstall PREFIX="$prefix" >/dev/null
[[ $(files_in "$prefix") == "$lib/libother.so" && -z $(find "$prefix" -name '*polarssd*') ]]
refused 'nothing is installed' make -s uninstall PREFIX="$prefix"

echo "== DESTDIR and LIBDIR"
staged=(GNURADIO=no DESTDIR="$scratch/stage" PREFIX="$scratch/final" LIBDIR=lib/deep)
make -s install "${staged[@]}" >/dev/null
[[ ! -e $scratch/final ]]
if grep -rlF "$scratch/stage" "$scratch/stage"; then false; fi
cmake -S "$scratch/consumer" -B "$scratch/moved" \
    -DCMAKE_PREFIX_PATH="$scratch/stage$scratch/final/lib/deep/cmake" >/dev/null
cmake --build "$scratch/moved" --target cmake-static >/dev/null
make -s uninstall "${staged[@]}" >/dev/null
[[ -z $(files_in "$scratch/stage") ]]

echo "== missing packages are announced before they are installed, or else named"
mkdir "$scratch/bare"
for tool in bash env true; do ln -s "$(type -P $tool)" "$scratch/bare"; done
refused 'by their Debian names: xvfb xauth' env PATH="$scratch/bare" scripts/dependencies.sh display
ln -s env "$scratch/bare/sudo"
ln -s true "$scratch/bare/dpkg"
printf '#!/bin/sh\necho "apt-get $*"\n' >"$scratch/bare/apt-get"
chmod +x "$scratch/bare/apt-get"
[[ $(PATH=$scratch/bare scripts/dependencies.sh display 2>&1) == \
    Installing*'xvfb xauth'*' update'*' install '*'xvfb xauth' ]]

echo "== cargo install, from the packaged crate and from a git URL"
# Unoptimised, and sharing one build directory: what is tested is that no file is missing.
cargo_install() {
    CARGO_PROFILE_DEV_OPT_LEVEL=0 cargo install --quiet --locked --debug --root "$scratch/$1" \
        --target-dir "$checkout/target/install-test" "${@:2}"
    "$scratch/$1/bin/polarssd" info --code rm:8:4 | holds rm:8:4
}
cargo package --quiet --locked --no-verify --allow-dirty --target-dir "$scratch/package"
tar -xf "$scratch"/package/package/polarssd-*.crate -C "$scratch"
cargo_install from-crate --path "$scratch"/polarssd-*/
if [[ -e .git ]]; then cargo_install from-git --git "file://$checkout" polarssd; fi
echo "The installation tests passed."
