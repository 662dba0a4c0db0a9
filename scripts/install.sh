#!/usr/bin/env bash
# Installs what `make` built. It needs no cargo, so it works under sudo.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/paths.sh
umask 022

built=target/release
for file in polarssd libpolarssd.so libpolarssd.a; do
    [[ -f $built/$file ]] || die "$built/$file is not built. Run 'make' first, without sudo."
done
if ! mkdir -p "$destdir${manifest%/*}" 2>/dev/null || [[ ! -w $destdir${manifest%/*} ]]; then
    die "cannot write to $destdir$prefix. Run 'sudo make install', or add PREFIX=\$HOME/.local."
fi

with_module=false
if scripts/dependencies.sh --have gnuradio; then
    with_module=true
    # Root must leave no files of its own in a user's build tree.
    as_owner=()
    if ((EUID == 0)) && [[ ! -O . ]]; then as_owner=(runuser -u "$(stat -c %U .)" --); fi
    echo "Building the GNU Radio module"
    PREFIX=${prefix:-/} "${as_owner[@]}" scripts/build-module.sh >/dev/null
fi

# Files of an earlier installation stay listed, so that `make uninstall` takes them too.
record() { grep -qsxF -- "$1" "$destdir$manifest" || echo "$1" >>"$destdir$manifest"; }

# put MODE SOURCE PATH_IN_PREFIX
put() {
    record "$prefix/$3"
    install -D -m "$1" "$2" "$destdir$prefix/$3"
}

link() {
    record "$prefix/$2"
    ln -sfn "$1" "$destdir$prefix/$2"
}

# fill TEMPLATE DIRECTORY_IN_PREFIX
fill() {
    local text
    text=$(<"packaging/$1.in")
    text=${text//@PREFIX@/"${prefix// /\\ }"}
    text=${text//@LIBDIR@/"$libdir"}
    text=${text//@UP_TO_PREFIX@/"$(realpath -ms --relative-to="/$2" /)"}
    text=${text//@VERSION@/$version}
    text=${text//@MAJOR@/$major}
    text=${text//@POINTER_BYTES@/$(($(getconf LONG_BIT) / 8))}
    text=${text//@STATIC_LIBS@/"$(<packaging/static-libs.txt)"}
    put 644 /dev/stdin "$2/$1" <<<"$text"
}

major=${version%%.*}
put 755 $built/polarssd bin/polarssd
put 644 include/polarssd.h include/polarssd.h
# A plain `cargo build` since `make` may have put its own archive back.
record "$prefix/$libdir/libpolarssd.a"
scripts/static-library.sh $built/libpolarssd.a "$destdir$prefix/$libdir/libpolarssd.a"
put 755 $built/libpolarssd.so "$libdir/libpolarssd.so.$version"
link "libpolarssd.so.$version" "$libdir/libpolarssd.so.$major"
link "libpolarssd.so.$major" "$libdir/libpolarssd.so"
fill polarssd.pc "$libdir/pkgconfig"
fill polarssd-config.cmake "$libdir/cmake/polarssd"
fill polarssd-config-version.cmake "$libdir/cmake/polarssd"
refresh_loader_cache
echo "Installed polarssd $version in $destdir${prefix:-/}"

if $with_module; then
    DESTDIR=$destdir cmake --install build/gr | sed -E '/^-- (Install|Up-to-date|Set)/d'
    while IFS= read -r file || [[ -n $file ]]; do record "$file"; done <build/gr/install_manifest.txt
    rm build/gr/install_manifest.txt
else
    echo "The GNU Radio module was left out. 'make module' installs what it needs."
fi

[[ -z $destdir ]] || exit 0
advice=()
# advise VARIABLE DIRECTORY
advise() {
    [[ :${!1:-}: == *":$2:"* ]] || advice+=("  export $1=$(printf %q "$2")\${$1:+:\$$1}")
}
if [[ $prefix != /usr && $prefix != /usr/local ]]; then
    advise PATH "$prefix/bin"
    advise PKG_CONFIG_PATH "$prefix/$libdir/pkgconfig"
    advise CMAKE_PREFIX_PATH "$prefix"
fi
if ! PATH=$PATH:/sbin ldconfig -p | grep -F "=> $prefix/$libdir/libpolarssd.so" >/dev/null; then
    [[ $prefix == /usr ]] || advise LD_LIBRARY_PATH "$prefix/$libdir"
fi
if ((${#advice[@]} > 0)); then
    printf '%s\n' "For the command and for C programs, set:" "${advice[@]}"
fi
