# `cmake --install` has two components: programs (with their manual and examples) and library.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data ${CMAKE_INSTALL_DATADIR}/patina)
set(manual ${CMAKE_INSTALL_DATADIR}/doc/patina)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
install(TARGETS patina patinad)
install(DIRECTORY proto/patina DESTINATION ${data}/proto)
install(DIRECTORY deploy/library deploy/monitoring deploy/mosquitto deploy/sources
  DESTINATION ${data})
install(DIRECTORY docs DESTINATION ${manual})
install(FILES README.md DESTINATION ${manual})
# So that the manual's links lead where they do in a checkout.
install(CODE "
  set(manual \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${manual}\")
  file(CREATE_LINK ../../patina \"\${manual}/deploy\" SYMBOLIC)
  file(CREATE_LINK ../../patina/proto \"\${manual}/proto\" SYMBOLIC)")

set(cmake_files ${CMAKE_INSTALL_LIBDIR}/cmake/Patina)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
install(TARGETS patina_api EXPORT Patina FILE_SET HEADERS)
install(EXPORT Patina NAMESPACE Patina:: FILE PatinaConfig.cmake DESTINATION ${cmake_files})
write_basic_package_version_file(PatinaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/PatinaConfigVersion.cmake DESTINATION ${cmake_files})
