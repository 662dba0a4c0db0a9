# SPDX-License-Identifier: GPL-3.0-or-later
# Provides polarssd::polarssd: an installed library, or else the one built in this checkout.

if(NOT POLARSSD_FROM_CHECKOUT)
    find_package(polarssd 1.2 CONFIG QUIET)
endif()
if(TARGET polarssd::polarssd)
    message(STATUS "Using polarssd from ${polarssd_DIR}")
    return()
endif()

get_filename_component(checkout ${PROJECT_SOURCE_DIR} DIRECTORY)
set(POLARSSD_BUILD_DIR ${checkout}/target/release CACHE PATH "Where Cargo put libpolarssd.so")
if(NOT EXISTS ${POLARSSD_BUILD_DIR}/libpolarssd.so)
    message(FATAL_ERROR "polarssd is not installed and ${POLARSSD_BUILD_DIR}/libpolarssd.so is "
        "missing. Run `cargo build --release` in ${checkout}, or set CMAKE_PREFIX_PATH.")
endif()
message(STATUS "Using polarssd from ${POLARSSD_BUILD_DIR}")

# The loader asks for the SONAME.
set(CHECKOUT_LIBRARY ${PROJECT_BINARY_DIR}/checkout/libpolarssd.so.1)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/checkout)
file(CREATE_LINK ${POLARSSD_BUILD_DIR}/libpolarssd.so ${CHECKOUT_LIBRARY} SYMBOLIC)
add_library(polarssd::polarssd SHARED IMPORTED)
set_target_properties(polarssd::polarssd PROPERTIES
    IMPORTED_LOCATION ${CHECKOUT_LIBRARY}
    IMPORTED_SONAME libpolarssd.so.1
    INTERFACE_INCLUDE_DIRECTORIES ${checkout}/include)
