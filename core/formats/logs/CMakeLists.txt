patina_library(logs PUBLIC domain payloads table PRIVATE store simdjson::simdjson sparkplug)
