# SPDX-License-Identifier: GPL-3.0-or-later
add_executable(flowgraph_bench EXCLUDE_FROM_ALL flowgraph.cc)
target_link_libraries(flowgraph_bench
    PRIVATE gnuradio-polarssd polarssd::polarssd gnuradio::gnuradio-blocks)

# The stock decoder is timed with its vector kernels.
add_custom_target(bench
    COMMAND ${CMAKE_COMMAND} -E env --unset=VOLK_GENERIC $<TARGET_FILE:flowgraph_bench>
    DEPENDS flowgraph_bench
    USES_TERMINAL VERBATIM)
