# A user's project. It takes chebwave from a git URL, a source tree or an installed copy.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(FROM_GIT)
  include(FetchContent)
  FetchContent_Declare(chebwave GIT_REPOSITORY "${FROM_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(chebwave)
elseif(FROM_SOURCE)
  add_subdirectory("${FROM_SOURCE}" chebwave)
else()
  find_package(chebwave 1.0 REQUIRED PATHS "${FROM_PREFIX}" NO_DEFAULT_PATH)
endif()

set(MAIN main.cpp CACHE STRING "The program")
set(LIBRARY chebwave::chebwave CACHE STRING "Or chebwave::compiled")
add_executable(consumer ${MAIN})
target_link_libraries(consumer PRIVATE ${LIBRARY})
