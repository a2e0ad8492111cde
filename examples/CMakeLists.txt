file(GLOB sources CONFIGURE_DEPENDS instances/*.cpp)
chebwave_add_library(chebwave_instances SOURCES ${sources} LINK chebwave_program)

# The sums over l take no time to run, and Boost's wide numbers gain little; both take long to
# optimise. Neither file may compile a solver in double: the linker could take that copy.
set_source_files_properties(instances/mode_sums.cpp instances/harmonic.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_subdirectory(cli)

# One program a file. Those in equations/ and tutorial/ check their own results, and run as tests.
add_custom_target(chebwave_examples)
file(GLOB sources CONFIGURE_DEPENDS *.cpp paper/*.cpp equations/*.cpp tutorial/*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  file(STRINGS "${source}" uses_hdf5 REGEX "#include .chebwave/io/hdf5")
  if(uses_hdf5 AND NOT TARGET chebwave_hdf5)
    chebwave_leave_out("the example ${name}" HDF5)
    continue()
  endif()
  add_executable(example_${name} "${source}")
  target_link_libraries(example_${name} PRIVATE chebwave_instances)
  if(uses_hdf5)
    target_link_libraries(example_${name} PRIVATE chebwave_hdf5)
  endif()
  file(STRINGS "${source}" in_gallery REGEX "#include .gallery")
  if(in_gallery) # These run for a second or so, and take far longer to optimise.
    target_compile_options(example_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  add_dependencies(chebwave_examples example_${name})
  if(in_gallery AND CMAKE_BUILD_TYPE STREQUAL "Sanitize")
    continue() # The tests cover the same parts, in far less time.
  endif()
  if(source MATCHES "/(equations|tutorial)/[^/]+$")
    list(APPEND self_checking_examples example_${name})
  endif()
endforeach()
set(self_checking_examples ${self_checking_examples} PARENT_SCOPE)
