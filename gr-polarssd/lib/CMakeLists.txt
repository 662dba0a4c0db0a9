# SPDX-License-Identifier: GPL-3.0-or-later
add_library(gnuradio-polarssd SHARED
    controls.cc engine.cc fec.cc framed_block.cc framer.cc messages.cc nr_scanner.cc pdu.cc
    receiver.cc spec.cc stream.cc)
target_include_directories(gnuradio-polarssd PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(gnuradio-polarssd PUBLIC cxx_std_17)
target_link_libraries(gnuradio-polarssd
    PUBLIC gnuradio::gnuradio-runtime gnuradio::gnuradio-fec
    PRIVATE $<BUILD_INTERFACE:polarssd::polarssd>)

# No ldconfig is needed: the library is looked for beside the module, and then where it was found
# or, for a checkout, in the module's own copy.
if(CHECKOUT_LIBRARY)
    set(elsewhere $ORIGIN/gr-polarssd)
else()
    get_target_property(elsewhere polarssd::polarssd LOCATION)
    get_filename_component(elsewhere ${elsewhere} DIRECTORY)
endif()
set_target_properties(gnuradio-polarssd PROPERTIES
    VERSION ${PROJECT_VERSION}
    # The structs of settings grow from one minor version to the next.
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    INSTALL_RPATH "$ORIGIN;${elsewhere}"
    # Parsing GNU Radio's headers takes most of the time, so do it once.
    UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE 0)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-polarssd)
install(TARGETS gnuradio-polarssd EXPORT gnuradio-polarssdTargets)
install(EXPORT gnuradio-polarssdTargets NAMESPACE gnuradio:: DESTINATION ${package_dir})
install(FILES ../cmake/gnuradio-polarssdConfig.cmake DESTINATION ${package_dir})
install(DIRECTORY ../include/gnuradio TYPE INCLUDE)
