patina_library(payloads PUBLIC domain PRIVATE proto simdjson::simdjson)
