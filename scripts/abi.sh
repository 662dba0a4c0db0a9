#!/usr/bin/env bash
# abi.sh check    fails if the C ABI differs from packaging/abi-baseline.xml
# abi.sh refresh  rewrites the baseline, provided that the ABI has only grown
#
# The library's own debug information describes Rust types. So abigail is shown a C probe that
# has one variable per exported function, typed by the header, and one enum per constant.
set -euo pipefail
cd "$(dirname "$0")/.."

baseline=packaging/abi-baseline.xml
library=target/release/libpolarssd.so
work=build/abi
mkdir -p $work

# describe HEADER NAME: writes $work/NAME.xml
describe() {
    {
        cat "$1"
        nm --dynamic --defined-only $library | awk '{ print "__typeof__(" $3 ") *abi_" $3 ";" }'
        sed -n 's/^#define \(POLARSSD_[A-Z0-9_]*\) .*/enum is_\1 { value_\1 = \1 } abi_\1;/p' "$1"
    } >$work/probe.c
    (cd $work && "${CC:-cc}" -g -shared -fPIC -nostdlib probe.c -o probe.so &&
        abidw --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs \
            --type-id-style hash probe.so >"$2.xml")
}

# Succeeds if all that the baseline has is unchanged in $work/NAME.xml.
keeps_baseline() { abidiff --no-added-syms $baseline "$work/$1.xml"; }

describe include/polarssd.h current
if [[ ${1:-} == refresh ]]; then
    [[ ! -f $baseline ]] || keeps_baseline current || {
        echo "This change can break programs that are already built. If it only appends to" \
            "polarssd_stats or names a reserved field, delete $baseline and try again." >&2
        exit 1
    }
    cp $work/current.xml $baseline
    exit
fi

if [[ $(getconf LONG_BIT) != 64 ]]; then
    echo "ABI check skipped: the baseline describes 64-bit machines."
    exit
fi
abidiff $baseline $work/current.xml || {
    echo "The C ABI changed. If it only grew, run 'make abi-baseline'." >&2
    exit 1
}

# The comparison must notice each kind of break.
for edit in 's/uint32_t metric/uint64_t metric/' 's/POLARSSD_REJECTED 2/POLARSSD_REJECTED 8/' \
    '/POLARSSD_HAD_NAN 4/d' 's/double cost/float cost/' 's/reserved\[2\]/reserved[3]/' \
    's/uint64_t frames;/uint64_t first, frames;/' 's/uint64_t proven;/double proven;/'; do
    sed "$edit" include/polarssd.h >$work/broken.h
    describe $work/broken.h broken
    if keeps_baseline broken >/dev/null; then
        echo "The ABI check missed this break: $edit" >&2
        exit 1
    fi
done
echo "The C ABI matches its baseline."
