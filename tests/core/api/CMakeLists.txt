patina_test(api_test patina_api PROGRAMS patina)
if(PATINA_TESTS)
  target_compile_definitions(api_test PRIVATE
    PATINA_BINARY_DIR="${PROJECT_BINARY_DIR}" PATINA_CMAKE="${CMAKE_COMMAND}"
    PATINA_COMPILER="${CMAKE_CXX_COMPILER}" PATINA_SANITIZE="${PATINA_SANITIZE}")
endif()
