# The install rules, the package for find_package, and CPack.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/microslosh)
set(package ${CMAKE_INSTALL_DATADIR}/cmake/microslosh)  # not under lib: the runtime serves any processor

install(TARGETS microslosh_runtime microslosh_runtime_c microslosh_stock_tables EXPORT microslosh-runtime-targets)
install(EXPORT microslosh-runtime-targets NAMESPACE microslosh:: DESTINATION ${package})
install(DIRECTORY runtime/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY runtime/src tools/fmu DESTINATION ${data})
install(DIRECTORY generated/ DESTINATION ${data}/tables PATTERN CMakeLists.txt EXCLUDE)
install(FILES tools/cmake/microslosh-functions.cmake DESTINATION ${data}/cmake)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(MICROSLOSH_OFFLINE)
  install(TARGETS microslosh_program)
  install(TARGETS microslosh_offline EXPORT microslosh-offline-targets)
  install(EXPORT microslosh-offline-targets NAMESPACE microslosh:: DESTINATION ${package})
  install(DIRECTORY offline/microslosh DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} FILES_MATCHING PATTERN *.hpp)
endif()

configure_package_config_file(
  tools/cmake/microslosh-config.cmake.in ${PROJECT_BINARY_DIR}/package/microslosh-config.cmake
  INSTALL_DESTINATION ${package}
  PATH_VARS CMAKE_INSTALL_BINDIR CMAKE_INSTALL_DATADIR)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/microslosh-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The microslosh maintainers")
  set(CPACK_PACKAGE_VENDOR microslosh)
  set(CPACK_PACKAGE_DESCRIPTION "Solves capillary-gravity slosh, and generates verified tables for flight software.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuplot-nox, libeigen3-dev, libfmt-dev, libcsv-dev")
  include(CPack)
endif()
