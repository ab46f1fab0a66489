patina_library(payloads PUBLIC domain PRIVATE simdjson::simdjson)
