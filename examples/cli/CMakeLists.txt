include(Reports.cmake)

find_package(CLI11 2 QUIET)
find_package(nlohmann_json 3 QUIET)
if(NOT CLI11_FOUND OR NOT nlohmann_json_FOUND)
  chebwave_leave_out("the command" "CLI11 or nlohmann/json")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")
list(REMOVE_ITEM sources ${report_sources})
set(libraries chebwave_reports CLI11::CLI11 nlohmann_json::nlohmann_json)

# iconv is part of the C library on Linux, and a library of its own on macOS.
check_cxx_source_compiles("#include <iconv.h>\nint main() { iconv_open(\"\", \"\"); }"
  CHEBWAVE_ICONV_IN_LIBC)
if(NOT CHEBWAVE_ICONV_IN_LIBC)
  find_library(CHEBWAVE_ICONV_LIBRARY iconv REQUIRED)
  list(APPEND libraries "${CHEBWAVE_ICONV_LIBRARY}")
endif()

if(CHEBWAVE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON) # The C interface only.
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    add_library(chebwave_mpi INTERFACE)
    target_link_libraries(chebwave_mpi INTERFACE MPI::MPI_CXX)
    target_compile_definitions(chebwave_mpi INTERFACE CHEBWAVE_WITH_MPI)
    list(APPEND libraries chebwave_mpi)
  else()
    chebwave_leave_out("surveys on several ranks" MPI)
  endif()
endif()

chebwave_add_library(chebwave_cli SOURCES ${sources} LINK ${libraries})
if(TARGET chebwave_hdf5)
  target_link_libraries(chebwave_cli PUBLIC chebwave_hdf5)
  target_compile_definitions(chebwave_cli PRIVATE CHEBWAVE_WITH_HDF5)
else()
  chebwave_leave_out("the amplitudes of surveys" HDF5)
endif()
set_target_properties(chebwave_cli PROPERTIES UNITY_BUILD ${CHEBWAVE_UNITY} UNITY_BUILD_BATCH_SIZE 0)

# Nothing here is numerical, and it compiles much sooner with less optimisation. The two files that
# hold CLI11 and nlohmann/json need none.
target_compile_options(chebwave_cli PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
set_source_files_properties(flags.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB main CONFIGURE_DEPENDS main.cpp)
if(main)
  add_executable(chebwave_command ${main})
  target_link_libraries(chebwave_command PRIVATE chebwave_cli)
  set_target_properties(chebwave_command PROPERTIES
    OUTPUT_NAME chebwave
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
  if(CHEBWAVE_INSTALL)
    install(TARGETS chebwave_command RUNTIME COMPONENT command OPTIONAL)
  endif()
endif()
