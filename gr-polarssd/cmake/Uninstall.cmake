# SPDX-License-Identifier: GPL-3.0-or-later
# Removes what the last install from this build tree put in place.

if(NOT EXISTS install_manifest.txt)
    message(FATAL_ERROR "Nothing has been installed from this build tree.")
endif()
file(STRINGS install_manifest.txt installed ENCODING UTF-8)
foreach(path IN LISTS installed)
    message(STATUS "Removing: $ENV{DESTDIR}${path}")
    file(REMOVE "$ENV{DESTDIR}${path}")
    # Left behind, the directory alone would import as an empty package.
    if(path MATCHES "^(.*/gnuradio/polarssd)/__init__.py$")
        file(REMOVE_RECURSE "$ENV{DESTDIR}${CMAKE_MATCH_1}")
    endif()
endforeach()
