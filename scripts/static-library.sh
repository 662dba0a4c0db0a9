#!/usr/bin/env bash
# static-library.sh FROM TO: copies a static library, and hides every symbol but polarssd_*.
#
# Cargo's archive also exports Rust's runtime, which clashes with that of any other Rust library.
# FROM may be TO, and may have been through here before. The next `cargo build` puts Cargo's own
# archive back. The variables LD, OBJCOPY, AR and READELF name the GNU binutils to use.
set -euo pipefail
from=$1 to=$2
if [[ $(uname) == Darwin ]]; then
    # Apple's tools cannot do this, so the archive stays as it is.
    [[ $from -ef $to ]] || cp "$from" "$to"
    exit
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mapfile -t exports < <("${READELF:-readelf}" --syms --wide "$from" |
    awk '$5 == "GLOBAL" && $7 != "UND" && $8 ~ /^polarssd_/ { print $8 }')
if ((${#exports[@]} == 0)); then
    echo "polarssd: $from is no static library with polarssd_ symbols" >&2
    exit 1
fi

# Only within one object can symbols be local. Section groups must go as well: the final link
# would discard ours for another library's group of the same name. No --gc-sections: it makes
# weak references strong, and then another Rust library's use of them fails to link.
"${LD:-ld}" --relocatable --force-group-allocation \
    "${exports[@]/#/--undefined=}" "$from" -o "$work/polarssd.o"
# The standard library's bitcode still names every symbol, and linker plugins read it.
"${OBJCOPY:-objcopy}" "${exports[@]/#/--keep-global-symbol=}" \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/polarssd.o"
"${AR:-ar}" rcsD "$work/libpolarssd.a" "$work/polarssd.o"

# This makes a new file. Cargo's is a hard link into its cache, which must stay as it is.
install -D -m 644 "$work/libpolarssd.a" "$to"
