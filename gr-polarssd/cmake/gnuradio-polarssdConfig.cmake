# SPDX-License-Identifier: GPL-3.0-or-later
# find_package(gnuradio-polarssd) provides the target gnuradio::gnuradio-polarssd.

include(CMakeFindDependencyMacro)
if(NOT TARGET gnuradio::gnuradio-fec)
    find_dependency(Gnuradio 3.10 COMPONENTS blocks fec)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/gnuradio-polarssdTargets.cmake")
