if(PATINA_BENCHMARKS)
  add_executable(bare_subscriber main.cpp)
  target_link_libraries(bare_subscriber PRIVATE mqtt store)
endif()
