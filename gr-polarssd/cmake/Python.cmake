# SPDX-License-Identifier: GPL-3.0-or-later
# Sets PYTHON_EXECUTABLE to an interpreter that can import GNU Radio, which need not be the first
# on the path, and MODULE_PYTHON_DIR to the place for its packages under the prefix.

string(REPLACE ":" "/python3;" on_path "$ENV{PATH}/python3")
set(candidates ${PYTHON_EXECUTABLE} ${on_path}) # GNU Radio's own package proposes the first.
set(PYTHON_EXECUTABLE "")
foreach(candidate IN LISTS candidates)
    execute_process(COMMAND ${candidate} -c "import gnuradio.gr"
        RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
        set(PYTHON_EXECUTABLE ${candidate})
        break()
    endif()
endforeach()
if(NOT PYTHON_EXECUTABLE)
    message(FATAL_ERROR "None of these can import gnuradio: ${candidates}")
endif()
message(STATUS "Using Python at ${PYTHON_EXECUTABLE}")

set(POLARSSD_PYTHON_DIR "" CACHE STRING "Where Python packages go, relative to the prefix")
set(MODULE_PYTHON_DIR ${POLARSSD_PYTHON_DIR})
if(NOT MODULE_PYTHON_DIR)
    # A directory that the interpreter already searches, if the prefix has one.
    execute_process(COMMAND ${PYTHON_EXECUTABLE} -c [[
import os, site, sys
prefix = sys.argv[1]
known = [os.path.relpath(path, prefix) for path in site.getsitepackages()]
usual = "lib/python%d.%d/site-packages" % sys.version_info[:2]
print(next((path for path in known if path.startswith("lib")), usual), end="")
]] ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE MODULE_PYTHON_DIR)
endif()
