find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  chebwave_leave_out("the tests" Catch2)
  return()
endif()

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(chebwave_catch INTERFACE)
  target_link_libraries(chebwave_catch INTERFACE Catch2::Catch2WithMain)
  target_compile_definitions(chebwave_catch INTERFACE CHEBWAVE_CATCH2_V3)
else()
  add_library(chebwave_catch STATIC support/catch_main.cpp)
  target_link_libraries(chebwave_catch PUBLIC Catch2::Catch2)
  # The address sanitizer marks the spare room of containers, which all files must then do.
  target_compile_options(chebwave_catch PRIVATE $<$<CONFIG:Sanitize>:-fsanitize=address>)
  target_compile_options(chebwave_catch PRIVATE -O0) # Quick to compile; its speed does not matter.
endif()
target_include_directories(chebwave_catch INTERFACE support .)
target_compile_definitions(chebwave_catch INTERFACE
  CHEBWAVE_RELEASE_DATA="${CMAKE_CURRENT_SOURCE_DIR}/release/data")

if(NOT CHEBWAVE_PYTHON)
  chebwave_leave_out("the tests that use Python" "Python with h5py, NumPy and pandas")
endif()

set(mpiexec "")
if(TARGET chebwave_mpi)
  set(mpiexec "${MPIEXEC_EXECUTABLE}")
endif()
set(environment
  "CHEBWAVE_PYTHON=${CHEBWAVE_PYTHON}" PYTHONDONTWRITEBYTECODE=1
  "LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp:print_suppressions=0"
  OMP_WAIT_POLICY=passive # Tests share the cores, so an idle thread must not spin.
  "CHEBWAVE_MPIEXEC=${mpiexec}" OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)

# These build what ctest runs: the tests with the label `long`, and all the others.
add_custom_target(chebwave_long_tests)
add_custom_target(chebwave_tests)

# Adds a test that runs the further arguments, once <target> is built.
function(chebwave_add_test name target)
  add_test(NAME ${name} COMMAND ${ARGN})
  if(name MATCHES "^long/")
    add_dependencies(chebwave_long_tests ${target})
    set_tests_properties(${name} PROPERTIES LABELS long)
  else()
    add_dependencies(chebwave_tests ${target})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
endfunction()

# One Catch2 program a folder. A [slow] case takes a second or so; a [long] one is slow too, and
# takes five or more.
set(selection "~[long]")
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  set(selection "~[slow]")
endif()
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*.cpp)
list(FILTER sources EXCLUDE REGEX "^(support|packaging|compile_errors|fuzz)/")
list(TRANSFORM sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(PREPEND folders time particle) # The slowest to build come first, so that no core waits for them.
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  set(libraries chebwave_catch chebwave::compiled)
  if(folder STREQUAL "io")
    if(NOT TARGET chebwave_hdf5)
      chebwave_leave_out("tests/io" HDF5)
      continue()
    endif()
    list(APPEND libraries chebwave_hdf5)
  elseif(folder MATCHES "^(cli|command|survey)$")
    if(NOT TARGET chebwave_cli)
      continue()
    endif()
    list(APPEND libraries chebwave_cli)
  endif()
  set(folder_sources ${sources})
  list(FILTER folder_sources INCLUDE REGEX "^${folder}/")
  add_executable(test_${folder} ${folder_sources})
  target_link_libraries(test_${folder} PRIVATE ${libraries})
  set_target_properties(test_${folder} PROPERTIES
    UNITY_BUILD ${CHEBWAVE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # The solvers that tests call are optimised in chebwave::compiled, and the examples cover -O3.
  if(NOT folder STREQUAL "paper") # It has long runs of its own.
    target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  if(NOT folder MATCHES "^(hyperbolic|paper)$") # Under the sanitizers, optimising does not pay.
    target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Sanitize>:-O0>)
  endif()
  chebwave_add_test(${folder} test_${folder} test_${folder} ${selection})
  if(folder MATCHES "^(inspiral|paper|particle)$")
    chebwave_add_test(long/${folder} test_${folder} test_${folder} "[long]")
  endif()
endforeach()

add_subdirectory(compile_errors)
add_subdirectory(release)
add_subdirectory(fuzz)

foreach(example IN LISTS self_checking_examples)
  chebwave_add_test(long/${example} ${example} ${example})
endforeach()

if(TARGET chebwave_python AND TARGET chebwave_command)
  execute_process(COMMAND "${CHEBWAVE_PYTHON}" -c "import pytest"
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(status EQUAL 0)
    chebwave_add_test(python chebwave_python "${CMAKE_COMMAND}" -E env
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python" "CHEBWAVE_COMMAND=$<TARGET_FILE:chebwave_command>"
      "${CHEBWAVE_PYTHON}" -m pytest -q -p no:cacheprovider "${CMAKE_CURRENT_SOURCE_DIR}/python")
    add_dependencies(chebwave_tests chebwave_command)
  else()
    chebwave_leave_out("the tests of the Python module" pytest)
  endif()
endif()

# End-to-end scripts. Each is given the path of the command, and ends with status 77 to be skipped.
file(GLOB scripts CONFIGURE_DEPENDS */test_*.sh */test_*.py)
list(FILTER scripts EXCLUDE REGEX "/python/[^/]+$")
foreach(script IN LISTS scripts)
  set(interpreter bash)
  if(script MATCHES "\\.py$")
    set(interpreter "${CHEBWAVE_PYTHON}")
  endif()
  if(NOT TARGET chebwave_command OR NOT interpreter)
    continue()
  endif()
  cmake_path(RELATIVE_PATH script OUTPUT_VARIABLE name)
  chebwave_add_test(${name} chebwave_command
    "${interpreter}" "${script}" $<TARGET_FILE:chebwave_command>)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
  file(STRINGS "${script}" slow REGEX "^# slow$")
  if(slow)
    set_tests_properties(${name} PROPERTIES LABELS slow)
  endif()
endforeach()
