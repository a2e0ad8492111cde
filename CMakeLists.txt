cmake_minimum_required(VERSION 3.21...3.31)

set(version_header "${CMAKE_CURRENT_SOURCE_DIR}/include/chebwave/core/version.hpp")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${version_header}")
file(STRINGS "${version_header}" version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")

project(chebwave
  VERSION ${version}
  DESCRIPTION "Multi-domain Chebyshev collocation for 1+1 hyperbolic equations with point sources"
  LANGUAGES CXX)

option(CHEBWAVE_PROGRAMS "Build the command, examples, tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(CHEBWAVE_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(CHEBWAVE_OPENMP "Spread modes over threads if the compiler has OpenMP" ON)

list(PREPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
if(SKBUILD)
  include(StaticFFTW3)
endif()
include(chebwave-dependencies)
chebwave_find_dependencies(chebwave_dependencies REQUIRED)

add_library(chebwave INTERFACE)
add_library(chebwave::chebwave ALIAS chebwave)
target_compile_features(chebwave INTERFACE cxx_std_20)
target_include_directories(chebwave INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
# An installed copy looks for these again, for the compiler of the project that uses it.
target_link_libraries(chebwave INTERFACE "$<BUILD_INTERFACE:${chebwave_dependencies}>")

include(chebwave-compiled)
chebwave_add_compiled("${PROJECT_SOURCE_DIR}/include")

if(CHEBWAVE_INSTALL)
  include(Install)
endif()

if(SKBUILD) # pip builds the Python module alone.
  include(Programs)
  add_subdirectory(examples/python)
elseif(CHEBWAVE_PROGRAMS)
  include(Programs)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
