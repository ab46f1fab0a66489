add_library(patina_api SHARED engine.cpp)
target_sources(patina_api PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/patina/patina.h)
target_compile_features(patina_api INTERFACE cxx_std_17)
target_link_libraries(patina_api PRIVATE config)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(patina_api PRIVATE LINKER:--version-script=${exports})
# The structs of the header may grow with each minor version, and programs must then be rebuilt.
set_target_properties(patina_api PROPERTIES
  OUTPUT_NAME patina EXPORT_NAME Patina LINK_DEPENDS ${exports}
  VERSION ${PROJECT_VERSION} SOVERSION 0.1)  # Programs that were linked to 0.1 must still load it.
# Its one file keeps types of its own in the pimpl, which GCC allows only in a main file.
set_target_properties(patina_api PROPERTIES UNITY_BUILD OFF)
