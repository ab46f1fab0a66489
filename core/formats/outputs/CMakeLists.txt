patina_library(outputs PUBLIC domain PRIVATE simdjson::simdjson)
