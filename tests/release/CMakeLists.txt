# The examples and command tests of the release, taken from the history and run against today's code.
# They are no part of a plain build or of a plain ctest; `./dev promises` asks for them.
set(release c7d9a73)
set(old "${CMAKE_CURRENT_BINARY_DIR}/${release}")
add_custom_target(chebwave_promises)

if(NOT EXISTS "${old}/examples")
  execute_process(
    COMMAND git -C "${PROJECT_SOURCE_DIR}" archive -o "${old}.tar" ${release} examples tests/command
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    return() # A copy without the history. `./dev promises` says so.
  endif()
  file(ARCHIVE_EXTRACT INPUT "${old}.tar" DESTINATION "${old}")

  # What the release refused for want of a method, and is now computed.
  file(READ "${old}/tests/command/test_arguments.py" script)
  string(REPLACE [[("self-force --p 10 --e 0.1 --method steady", "circular"),]] "" script "${script}")
  file(WRITE "${old}/tests/command/test_arguments.py" "${script}")
endif()

function(chebwave_add_promise name target)
  add_dependencies(chebwave_promises ${target})
  add_test(NAME release/${name} COMMAND ${ARGN} CONFIGURATIONS promises)
  set_tests_properties(release/${name} PROPERTIES
    LABELS release ENVIRONMENT "${environment}" TIMEOUT 900)
endfunction()

file(GLOB examples RELATIVE "${old}" "${old}/examples/*.cpp" "${old}/examples/*/*.cpp")
list(FILTER examples EXCLUDE REGEX "/(cli|instances)/")
foreach(example IN LISTS examples)
  cmake_path(GET example STEM name)
  cmake_path(GET example PARENT_PATH folder)

  # An example that has not changed, nor the headers beside it, is built once.
  set(target example_${name})
  file(GLOB headers RELATIVE "${old}" "${old}/${folder}/*.hpp")
  foreach(file IN LISTS example headers)
    execute_process(RESULT_VARIABLE differs
      COMMAND "${CMAKE_COMMAND}" -E compare_files "${old}/${file}" "${PROJECT_SOURCE_DIR}/${file}")
    if(differs)
      set(target release_${name})
    else()
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${file}")
    endif()
  endforeach()
  if(NOT TARGET ${target})
    add_executable(${target} EXCLUDE_FROM_ALL "${old}/${example}")
    target_include_directories(${target} PRIVATE "${old}/examples")
    target_link_libraries(${target} PRIVATE chebwave::compiled)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  add_dependencies(chebwave_promises ${target})
  if(folder MATCHES "equations|tutorial") # These check their own results.
    chebwave_add_promise(${name} ${target} ${target})
  endif()
endforeach()

if(TARGET chebwave_command AND CHEBWAVE_PYTHON)
  file(GLOB scripts "${old}/tests/command/test_*.py")
  foreach(script IN LISTS scripts)
    cmake_path(GET script FILENAME name)
    chebwave_add_promise(${name} chebwave_command
      "${CHEBWAVE_PYTHON}" "${script}" $<TARGET_FILE:chebwave_command>)
  endforeach()
endif()
