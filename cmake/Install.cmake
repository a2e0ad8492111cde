# Installs the headers with their CMake and pkg-config files, and packs them. All can be relocated.
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_DATADIR}/cmake/chebwave")
set(pkgconfig_dir "${CMAKE_INSTALL_DATADIR}/pkgconfig")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)

install(DIRECTORY include/chebwave TYPE INCLUDE)
install(FILES LICENSE CITATION.cff DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/chebwave")

install(TARGETS chebwave EXPORT chebwave-targets)
install(EXPORT chebwave-targets NAMESPACE chebwave:: DESTINATION "${config_dir}")
write_basic_package_version_file(chebwave-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES
  cmake/chebwave-compiled.cmake
  cmake/chebwave-config.cmake
  cmake/chebwave-dependencies.cmake
  cmake/FindFFTW3.cmake
  "${PROJECT_BINARY_DIR}/chebwave-config-version.cmake"
  DESTINATION "${config_dir}")

cmake_path(ABSOLUTE_PATH pkgconfig_dir BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}"
  OUTPUT_VARIABLE full_pkgconfig_dir)
file(RELATIVE_PATH pkgconfig_to_include "${full_pkgconfig_dir}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/chebwave.pc.in chebwave.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/chebwave.pc" DESTINATION "${pkgconfig_dir}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(CHEBWAVE_DPKG dpkg)
  mark_as_advanced(CHEBWAVE_DPKG)
  if(CHEBWAVE_DPKG)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  # The command is compiled for one processor, so the packages hold the library alone.
  set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};chebwave;library;/")
  set(CPACK_PACKAGE_FILE_NAME chebwave-${PROJECT_VERSION})
  set(CPACK_PACKAGE_VENDOR "The chebwave authors")
  set(CPACK_PACKAGE_CONTACT "The chebwave authors")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_NAME libchebwave-dev)
  set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE all)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Header-only C++20 library, with solvers for the self-force on a Schwarzschild black hole.")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4), libfftw3-dev, libboost-dev (>= 1.74)")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libhdf5-dev)
  include(CPack)
endif()
