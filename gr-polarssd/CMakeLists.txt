# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-polarssd VERSION 1.2.0 LANGUAGES C CXX)

option(POLARSSD_WERROR "Turn compiler warnings into errors" OFF)
option(POLARSSD_FROM_CHECKOUT "Use ../target/release even if polarssd is installed" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
add_compile_options(-Wall -Wextra $<$<BOOL:${POLARSSD_WERROR}>:-Werror>)

include(GNUInstallDirs)
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft filter analog)
include(cmake/Library.cmake)
include(cmake/Python.cmake)

# The build tree is usable as it is, with these two variables set.
string(JOIN ":" python_path ${PROJECT_BINARY_DIR}/python $ENV{PYTHONPATH})
set(BUILD_ENVIRONMENT
    "PYTHONPATH=${python_path}"
    "GRC_BLOCKS_PATH=${PROJECT_BINARY_DIR}/grc/blocks")
set(WITH_BUILD ${CMAKE_COMMAND} -E env ${BUILD_ENVIRONMENT})

enable_testing()
add_subdirectory(lib)
add_subdirectory(python)
add_subdirectory(grc)
add_subdirectory(examples)
add_subdirectory(benches)
add_subdirectory(tests)

configure_file(cmake/AfterInstall.cmake.in AfterInstall.cmake @ONLY)
install(SCRIPT ${PROJECT_BINARY_DIR}/AfterInstall.cmake)
add_custom_target(uninstall
    COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake
    VERBATIM)
