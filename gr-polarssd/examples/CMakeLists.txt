# SPDX-License-Identifier: GPL-3.0-or-later
add_executable(bpsk_chain bpsk_chain.cc)
target_link_libraries(bpsk_chain
    PRIVATE gnuradio-polarssd gnuradio::gnuradio-blocks gnuradio::gnuradio-analog)

install(DIRECTORY ./ DESTINATION share/gnuradio/examples/polarssd
    PATTERN CMakeLists.txt EXCLUDE
    PATTERN __pycache__ EXCLUDE)

add_custom_target(demo
    COMMAND ${CMAKE_COMMAND} -E rm -f error_rates.py
    COMMAND ${WITH_BUILD} grcc -o . ${CMAKE_CURRENT_SOURCE_DIR}/error_rates.grc > grcc.log
        || ${CMAKE_COMMAND} -E cat grcc.log
    COMMAND ${WITH_BUILD} ${PYTHON_EXECUTABLE} error_rates.py
    DEPENDS polarssd_python
    USES_TERMINAL VERBATIM)
