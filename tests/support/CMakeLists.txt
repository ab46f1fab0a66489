if(PATINA_TESTS)
  patina_library(test_support
    PUBLIC domain GTest::gmock ${RAPIDCHECK} PRIVATE simdjson::simdjson)
  target_compile_definitions(test_support PRIVATE
    PATINA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PATINA_BINARY_DIR="${PROJECT_BINARY_DIR}")
endif()
