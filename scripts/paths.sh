# shellcheck shell=bash disable=SC2034
# Sourced from the root of the checkout: where an installation goes, from PREFIX, LIBDIR, DESTDIR.

die() {
    echo "polarssd: $1" >&2
    exit 1
}

# make passes a leading ~ on unexpanded from some shells.
absolute() { realpath --canonicalize-missing --no-symlinks -- "${1/#\~\//$HOME/}"; }

[[ -n ${PREFIX-/usr/local} ]] || die "PREFIX is empty; for the root directory, write PREFIX=/"
prefix=$(absolute "${PREFIX:-/usr/local}")
prefix=${prefix%/}
libdir=${LIBDIR:-lib}
libdir=${libdir#"$prefix"/}
[[ $libdir != /* ]] || die "LIBDIR is $libdir, but must lie inside PREFIX, $prefix"
destdir=${DESTDIR:+$(absolute "$DESTDIR")}

# Lists each installed file, without DESTDIR, so that uninstalling needs no build tree.
manifest=$prefix/share/polarssd/installed-files.txt
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -n 1)

refresh_loader_cache() {
    if [[ -z $destdir ]] && ((EUID == 0)) && [[ $prefix == /usr || $prefix == /usr/local ]]; then
        PATH=$PATH:/sbin ldconfig
    fi
}
