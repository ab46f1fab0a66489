patina_test(recording_test daemon_test_support daemon_writes daemon_http test_http_client proto
  PROGRAMS patina patinad)
