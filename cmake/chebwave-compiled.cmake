# Defines chebwave::compiled, for this project and for an installed copy alike. It is built only if
# something links it, and by the project that does: the flags must be those of that project's files.
cmake_policy(VERSION 3.21...3.31)
function(chebwave_add_compiled include_dir)
  if(TARGET chebwave_compiled)
    return()
  endif()
  set(folder "${include_dir}/chebwave/compiled")
  file(GLOB sources "${folder}/*.cpp")
  add_library(chebwave_compiled STATIC EXCLUDE_FROM_ALL ${sources})
  add_library(chebwave::compiled ALIAS chebwave_compiled)
  target_link_libraries(chebwave_compiled PUBLIC chebwave::chebwave)
  target_compile_definitions(chebwave_compiled PUBLIC CHEBWAVE_COMPILED)
  set_target_properties(chebwave_compiled PROPERTIES
    POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)

  # The sums over l take no time to run, and Boost's wide numbers gain little; both take long to
  # optimise. Neither file may compile a solver in double: the linker could take that copy.
  set_source_files_properties("${folder}/mode_sums.cpp" "${folder}/harmonic.cpp"
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  set_source_files_properties("${folder}/kerr_wide.cpp" "${folder}/ringdown.cpp"
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
endfunction()
