if(PATINA_TESTS)
  patina_library(test_http_client PUBLIC base)
endif()
