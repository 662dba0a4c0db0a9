# SPDX-License-Identifier: GPL-3.0-or-later
# The tests get a home of their own, for GNU Radio's caches and settings. VOLK's vector kernels
# make the stock polar encoder, a reference here, output zeros at N = 8 and 16.
set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
file(MAKE_DIRECTORY ${home})
set(environment
    ${BUILD_ENVIRONMENT}
    HOME=${home}
    VOLK_GENERIC=1
    PYTHONDONTWRITEBYTECODE=1
    CMAKE_COMMAND=${CMAKE_COMMAND}
    MODULE_BUILD_DIR=${PROJECT_BINARY_DIR})

file(GLOB tests CONFIGURE_DEPENDS qa_*.py)
foreach(test IN LISTS tests)
    get_filename_component(name ${test} NAME_WE)
    add_test(NAME ${name} COMMAND ${PYTHON_EXECUTABLE} ${test})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
endforeach()

# generic_work takes void* up to GNU Radio 3.10.10 and const void* after. This compiles the FEC
# variables against copies of the installed headers that are edited to have the other signature.
find_path(FEC_HEADERS generic_decoder.h PATH_SUFFIXES gnuradio/fec REQUIRED
    HINTS ${Gnuradio_DIR}/../../../include ${Gnuradio_DIR}/../../../../include)
foreach(header generic_decoder.h generic_encoder.h)
    file(READ ${FEC_HEADERS}/${header} text)
    string(REPLACE "void generic_work(void*" "void generic_work(const void*" edited "${text}")
    if(edited STREQUAL text)
        string(REPLACE "void generic_work(const void*" "void generic_work(void*" edited "${text}")
    endif()
    file(GENERATE OUTPUT other_api/gnuradio/fec/${header} CONTENT "${edited}")
endforeach()
add_library(other_fec_api OBJECT EXCLUDE_FROM_ALL ../lib/fec.cc)
target_include_directories(other_fec_api BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/other_api)
target_link_libraries(other_fec_api PRIVATE gnuradio-polarssd polarssd::polarssd)
target_compile_options(other_fec_api PRIVATE -O0)
add_test(NAME other_fec_api
    COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target other_fec_api)

add_custom_target(soak
    COMMAND ${CMAKE_COMMAND} -E env ${environment} SOAK_SECONDS=600
        ${PYTHON_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/qa_soak.py
    DEPENDS polarssd_python
    USES_TERMINAL VERBATIM)
