#!/usr/bin/env bash
# dependencies.sh GROUP...         installs what the groups lack on Debian and Ubuntu, saying so
#                                  first; elsewhere names it and fails
# dependencies.sh --have GROUP...  only tells, by its status, whether nothing is lacking
#
# Tools are looked for, not packages, so one that was installed some other way counts.
set -euo pipefail

has() { command -v "$1" >/dev/null; }

has_header() {
    local directory
    for directory in /usr /usr/local ${CONDA_PREFIX:-} "$(gnuradio-config-info --prefix 2>/dev/null)"; do
        compgen -G "$directory/include/$1" >/dev/null && return
    done
    return 1
}

has_gnuradio_headers() { pkg-config --exists gnuradio-fec 2>/dev/null; }
has_arm_rust() {
    [[ -d $("$1" --print target-libdir --target aarch64-unknown-linux-gnu 2>/dev/null) ]]
}
has_venv() { python3 -c 'import ensurepip, venv' 2>/dev/null; }

missing=()
# want PACKAGE PROBE...
want() { "${@:2}" || [[ " ${missing[*]:-} " == *" $1 "* ]] || missing+=("$1"); }

want_group() {
    case $1 in
    build)
        want build-essential has "${CC:-cc}"
        want build-essential has "${CXX:-c++}"
        ;;
    gnuradio)
        want cmake has cmake
        want pkg-config has pkg-config
        want gnuradio has grcc
        want gnuradio-dev has_gnuradio_headers
        want pybind11-dev has_header pybind11/pybind11.h
        want python3-dev has_header 'python3*/Python.h'
        ;;
    display)
        want xvfb has xvfb-run
        want xauth has xauth
        ;;
    test)
        want cmake has cmake
        want pkg-config has pkg-config
        want git has git
        want valgrind has valgrind
        want abigail-tools has abidiff
        want python3-venv has_venv
        ;;
    arm)
        want gcc-aarch64-linux-gnu has aarch64-linux-gnu-gcc
        want libc6-dev-arm64-cross test -e /usr/aarch64-linux-gnu/lib/libc.so
        want qemu-user has qemu-aarch64
        if ! has_arm_rust rustc; then
            want rustc-web has_arm_rust /usr/bin/rustc
            want libstd-rust-web-dev:arm64 has_arm_rust /usr/bin/rustc
        fi
        ;;
    lint)
        want git has git
        want shellcheck has shellcheck
        want python3-venv has_venv
        ;;
    *)
        echo "dependencies.sh: no group is called '$1'" >&2
        exit 2
        ;;
    esac
}

fail() {
    echo "$1" >&2
    if [[ " ${missing[*]:-} " == *" gnuradio"* ]]; then
        echo "To go on without GNU Radio, add GNURADIO=no to the make command." >&2
    fi
    exit 1
}

if [[ ${1:-} == --have ]]; then
    for group in "${@:2}"; do
        [[ $group != gnuradio || ${GNURADIO:-} != no ]] || exit 1
        want_group "$group"
    done
    exit $((${#missing[@]} > 0))
fi

if [[ " $* " == *" build "* ]] && ! cargo --version >/dev/null 2>&1; then
    fail "Rust 1.89 or later is needed, and no working cargo is on the PATH. Install it with rustup."
fi
for group in "$@"; do want_group "$group"; done
((${#missing[@]} > 0)) || exit 0

if ! has apt-get || ! has dpkg; then
    fail "These are missing, by their Debian names: ${missing[*]}. Install them and try again."
fi
as_root=()
if ((EUID != 0)); then
    has sudo || fail "Packages are missing. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
fi
echo "Installing missing packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
apt=(${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
if [[ ${missing[*]} == *:arm64* ]]; then
    ${as_root[@]+"${as_root[@]}"} dpkg --add-architecture arm64
fi
# One broken source fails the update, yet the packages may well come from another.
"${apt[@]}" update || true
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
    fail "These packages could not be installed: ${missing[*]}"
