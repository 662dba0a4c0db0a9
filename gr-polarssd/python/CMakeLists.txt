# SPDX-License-Identifier: GPL-3.0-or-later
find_package(pybind11 REQUIRED)

set(package ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/polarssd)
set(installed_package ${MODULE_PYTHON_DIR}/gnuradio/polarssd)
get_filename_component(from ${installed_package} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_libraries ${from} ${CMAKE_INSTALL_FULL_LIBDIR})

# The bindings are on no hot path: without LTO and at -O1 they build several times as fast.
pybind11_add_module(polarssd_python NO_EXTRAS bindings.cc)
target_compile_options(polarssd_python PRIVATE -O1)
target_link_libraries(polarssd_python PRIVATE gnuradio-polarssd)
set_target_properties(polarssd_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${package}
    INSTALL_RPATH "$ORIGIN/${to_libraries}")
install(TARGETS polarssd_python DESTINATION ${installed_package})

foreach(source __init__.py _spec.py)
    configure_file(polarssd/${source} ${package}/${source} COPYONLY)
    install(FILES polarssd/${source} DESTINATION ${installed_package})
endforeach()
