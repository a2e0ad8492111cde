# How the programs of this repository are compiled. None of it reaches chebwave::chebwave.

set(CHEBWAVE_ARCH native CACHE STRING "Instructions that the programs may use")
set_property(CACHE CHEBWAVE_ARCH PROPERTY STRINGS native avx2 portable)
option(CHEBWAVE_MPI "Let the command run on MPI ranks if MPI is found" ON)
option(CHEBWAVE_WERROR "Treat warnings as errors" OFF)
option(CHEBWAVE_CHECK_ONLY "Do not optimise the benchmarks and examples that no test runs" OFF)
option(CHEBWAVE_UNITY "Compile the command and each test program from merged sources" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(CheckCXXCompilerFlag)
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

add_library(chebwave_program INTERFACE)
target_link_libraries(chebwave_program INTERFACE chebwave::chebwave)
target_include_directories(chebwave_program INTERFACE "${PROJECT_SOURCE_DIR}/examples")
target_compile_options(chebwave_program INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CHEBWAVE_WERROR}>:-Werror>)

if(CHEBWAVE_ARCH STREQUAL "native")
  check_cxx_compiler_flag(-march=native CHEBWAVE_HAS_NATIVE)
  if(CHEBWAVE_HAS_NATIVE)
    target_compile_options(chebwave_program INTERFACE -march=native)
    cmake_push_check_state(RESET)
    set(CMAKE_REQUIRED_FLAGS -march=native)
    check_cxx_source_compiles("int main() { return __AVX512F__; }" CHEBWAVE_HAS_AVX512)
    cmake_pop_check_state()
    if(CHEBWAVE_HAS_AVX512)
      target_compile_options(chebwave_program INTERFACE -mprefer-vector-width=512)
      # GCC takes the deliberately undefined vectors of its own AVX-512 header for uninitialised
      # ones wherever they are inlined (GCC bug 105593, mended in 12.3).
      if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.3)
        target_compile_options(chebwave_program INTERFACE
          -Wno-maybe-uninitialized -Wno-uninitialized)
      endif()
    endif()
  endif()
elseif(CHEBWAVE_ARCH STREQUAL "avx2")
  target_compile_options(chebwave_program INTERFACE -mavx2 -mfma)
elseif(NOT CHEBWAVE_ARCH STREQUAL "portable")
  message(FATAL_ERROR "CHEBWAVE_ARCH is '${CHEBWAVE_ARCH}'; choose native, avx2 or portable")
endif()

# This build type keeps assertions, and optimises just enough for the tests to finish.
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  set(CMAKE_CXX_FLAGS_SANITIZE -O1)
  target_compile_options(chebwave_program INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_link_options(chebwave_program INTERFACE ${sanitizers})
  set(compiled "${PROJECT_SOURCE_DIR}/include/chebwave/compiled") # These two run only briefly.
  set_source_files_properties("${compiled}/kerr_wide.cpp" "${compiled}/harmonic.cpp"
    PROPERTIES COMPILE_OPTIONS -O0)
endif()

target_link_libraries(chebwave_compiled PUBLIC chebwave_program)
set_target_properties(chebwave_compiled PROPERTIES
  CXX_STANDARD 20 CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF
  CXX_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS ON)

# Reports that <what> cannot be built without <package>. `./dev` and CI look for these words.
function(chebwave_leave_out what package)
  message(STATUS "Leaving out ${what}: ${package} was not found")
endfunction()

# Makes a static library of the sources, or an empty interface library if there are none.
function(chebwave_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  if(arg_SOURCES)
    add_library(${name} STATIC ${arg_SOURCES})
    target_link_libraries(${name} PUBLIC ${arg_LINK})
  else()
    add_library(${name} INTERFACE)
    target_link_libraries(${name} INTERFACE ${arg_LINK})
  endif()
endfunction()

# CMake's own module for HDF5 needs the C language, which this project does not enable.
find_path(HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial HINTS ${HDF5_ROOT}/include)
find_library(HDF5_LIBRARY NAMES hdf5_serial hdf5 NAMES_PER_DIR HINTS ${HDF5_ROOT}/lib)
if(HDF5_INCLUDE_DIR AND HDF5_LIBRARY)
  add_library(chebwave_hdf5 INTERFACE)
  target_include_directories(chebwave_hdf5 SYSTEM INTERFACE "${HDF5_INCLUDE_DIR}")
  target_link_libraries(chebwave_hdf5 INTERFACE "${HDF5_LIBRARY}")
endif()

# The tests read what they wrote with h5py and pandas. The first python3 on the path may lack them.
if(NOT CHEBWAVE_PYTHON AND NOT SKBUILD)
  find_program(first_python python3 NO_CACHE)
  foreach(python IN ITEMS /usr/bin/python3 "${first_python}")
    execute_process(COMMAND "${python}" -c "import h5py, numpy, pandas"
      RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(CHEBWAVE_PYTHON "${python}" CACHE FILEPATH "A Python with h5py, NumPy and pandas" FORCE)
      break()
    endif()
  endforeach()
endif()
