# Defines chebwave_reports, which turns a request into a report with named values. The command and
# the Python module share it, and so give the same numbers under the same names.
set(report_sources inspiral/solve.cpp inspiral/wave.cpp inspiral/wave_picture.cpp named_values.cpp
  numbers.cpp report.cpp solvers.cpp unbound.cpp)
list(TRANSFORM report_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")
chebwave_add_library(chebwave_reports SOURCES ${report_sources} LINK chebwave::compiled)
set_target_properties(chebwave_reports PROPERTIES
  UNITY_BUILD ${CHEBWAVE_UNITY} UNITY_BUILD_BATCH_SIZE 0
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
# The linker may take these copies of numerical functions, so they are optimised too.
target_compile_options(chebwave_reports PRIVATE $<$<CONFIG:Release>:-O2> $<$<CONFIG:Sanitize>:-O0>)
