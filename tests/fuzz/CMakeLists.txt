# libFuzzer on the readers of tables and journals. For a longer run:
#   build/sanitize/tests/fuzz/fuzz_table -max_total_time=600 -dict=tests/fuzz/table.dict \
#     "$(mktemp -d)" tests/fuzz/seeds/table
if(NOT CMAKE_BUILD_TYPE STREQUAL "Sanitize" OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()

set(readers ../file ../numbers cells column_check column_name given_columns header journal
  journal_heading maker meanings namings orbit_columns orbit_table record rows text_file totals
  written_number)
list(TRANSFORM readers REPLACE ".+" "${PROJECT_SOURCE_DIR}/examples/cli/survey/\\0.cpp")
add_library(fuzzed_readers OBJECT entry.cpp ${readers})
set_target_properties(fuzzed_readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(fuzzed_readers PUBLIC chebwave_program)
target_compile_options(fuzzed_readers PUBLIC -fsanitize=fuzzer-no-link)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_CXX_FLAGS MATCHES "libc\\+\\+")
  target_link_libraries(fuzzed_readers PUBLIC c++ :libstdc++.so.6) # libFuzzer itself needs the second.
endif()

foreach(reader IN ITEMS table journal)
  add_executable(fuzz_${reader} ${reader}.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE fuzzed_readers)
  # Seeds given as files, and not as a folder, are only read.
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${reader}/*)
  list(JOIN seeds "," seeds)
  chebwave_add_test(fuzz/${reader} fuzz_${reader} fuzz_${reader} -seed=1 -runs=3000 -max_len=1024
    -timeout=20 -verbosity=0 "-dict=${CMAKE_CURRENT_SOURCE_DIR}/${reader}.dict"
    "-seed_inputs=${seeds}")
endforeach()
