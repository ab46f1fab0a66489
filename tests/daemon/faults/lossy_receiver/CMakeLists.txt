if(PATINA_TESTS)
  add_executable(lossy_receiver main.cpp)
  target_link_libraries(lossy_receiver PRIVATE mqtt payloads runtime store)
endif()
