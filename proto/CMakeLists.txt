file(GLOB schemas CONFIGURE_DEPENDS patina/v1/*.proto)
add_library(proto STATIC ${schemas})
protobuf_generate(TARGET proto IMPORT_DIRS ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(proto PUBLIC protobuf::libprotobuf)
target_compile_options(proto PRIVATE -w)
set_target_properties(proto PROPERTIES UNITY_BUILD OFF)  # protoc's files share static names.
