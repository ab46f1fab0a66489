patina_test(daemon_faults_test daemon_test_support
  PROGRAMS patina patinad lossy_receiver unset_clock)
if(PATINA_TESTS)
  target_compile_definitions(daemon_faults_test PRIVATE
    LOSSY_RECEIVER="$<TARGET_FILE:lossy_receiver>" UNSET_CLOCK="$<TARGET_FILE:unset_clock>")
endif()
