patina_test(sources_test config payloads simdjson::simdjson)
