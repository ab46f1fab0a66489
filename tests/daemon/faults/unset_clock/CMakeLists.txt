if(PATINA_TESTS)
  add_library(unset_clock MODULE unset_clock.cpp)
endif()
