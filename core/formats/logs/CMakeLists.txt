patina_library(logs PUBLIC domain payloads table PRIVATE simdjson::simdjson sparkplug)
