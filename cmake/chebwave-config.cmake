# Read by find_package(chebwave). Defines chebwave::chebwave and chebwave::compiled.
if(CMAKE_VERSION VERSION_LESS 3.21)
  set(chebwave_FOUND FALSE)
  set(chebwave_NOT_FOUND_MESSAGE "chebwave needs CMake 3.21 or later")
  return()
endif()
if(TARGET chebwave::chebwave)
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/chebwave-dependencies.cmake")
chebwave_find_dependencies(chebwave_dependencies QUIET)
if(NOT chebwave_dependencies)
  set(chebwave_FOUND FALSE)
  set(chebwave_NOT_FOUND_MESSAGE
    "chebwave needs Eigen 3.4, Boost 1.74 (or later) and FFTW3: ${chebwave_dependencies}")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/chebwave-targets.cmake")
target_link_libraries(chebwave::chebwave INTERFACE ${chebwave_dependencies})
unset(chebwave_dependencies)

include("${CMAKE_CURRENT_LIST_DIR}/chebwave-compiled.cmake")
get_target_property(chebwave_include_dir chebwave::chebwave INTERFACE_INCLUDE_DIRECTORIES)
chebwave_add_compiled("${chebwave_include_dir}")
unset(chebwave_include_dir)
