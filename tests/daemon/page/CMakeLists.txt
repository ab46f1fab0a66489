patina_test(page_test daemon_test_support test_http_client simdjson::simdjson
  PROGRAMS patina patinad)
