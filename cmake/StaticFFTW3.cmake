# Chooses FFTW's static library if a shared object can hold it, so that a wheel needs no FFTW.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

find_library(CHEBWAVE_STATIC_FFTW3 libfftw3.a HINTS ${FFTW3_ROOT}/lib $ENV{FFTW3_ROOT}/lib)
if(CHEBWAVE_STATIC_FFTW3 AND NOT FFTW3_LIBRARY)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--exclude-libs,ALL)
  set(CMAKE_REQUIRED_LIBRARIES "${CHEBWAVE_STATIC_FFTW3}")
  check_cxx_source_compiles([[
    extern "C" void* fftw_plan_dft_r2c_1d(int, double*, void*, unsigned);
    int main() { return fftw_plan_dft_r2c_1d(2, nullptr, nullptr, 0) != nullptr; }]]
    CHEBWAVE_FFTW3_FITS_IN_MODULE)
  cmake_pop_check_state()
  if(CHEBWAVE_FFTW3_FITS_IN_MODULE)
    set(FFTW3_LIBRARY "${CHEBWAVE_STATIC_FFTW3}" CACHE FILEPATH "FFTW" FORCE)
  endif()
endif()
