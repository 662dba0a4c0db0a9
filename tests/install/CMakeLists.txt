# A project that uses the installed library. run.sh copies it out of the checkout.
cmake_minimum_required(VERSION 3.16)
project(consumer C CXX)

find_package(polarssd 2 QUIET CONFIG)
if(polarssd_FOUND)
  message(FATAL_ERROR "version ${polarssd_VERSION} answered a request for version 2")
endif()
find_package(polarssd 1.0 REQUIRED CONFIG)

add_executable(cmake-shared chain.cpp)
target_link_libraries(cmake-shared PRIVATE polarssd::polarssd)
add_executable(cmake-static version_1_0.c)
target_link_libraries(cmake-static PRIVATE polarssd::static)
