if(PATINA_TESTS)
  patina_library(daemon_test_support PUBLIC test_support mqtt payloads simulator store)
endif()
