#!/usr/bin/env bash
# Removes the files that install.sh listed, and the directories that were theirs alone.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/paths.sh

[[ -f $destdir$manifest ]] ||
    die "nothing is installed in $destdir${prefix:-/}. Give the PREFIX and DESTDIR of 'make install'."
[[ -w $destdir$manifest ]] || die "cannot write to $destdir$prefix. Run 'sudo make uninstall'."

mapfile -t files <"$destdir$manifest"
for file in "${files[@]}" "$manifest"; do
    rm -f -- "$destdir$file"
    directory=${file%/*}
    if [[ $file == *.py ]]; then
        rm -f -- "$destdir$directory/__pycache__/$(basename "$file" .py)".*.pyc
        rmdir -- "$destdir$directory/__pycache__" 2>/dev/null || true
    fi
    while [[ ${directory#"$prefix"} == *polarssd* ]] && rmdir -- "$destdir$directory" 2>/dev/null; do
        directory=${directory%/*}
    done
done
refresh_loader_cache
echo "Removed polarssd from $destdir${prefix:-/}"
