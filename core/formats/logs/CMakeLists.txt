patina_library(logs PUBLIC domain payloads table PRIVATE store_codec simdjson::simdjson sparkplug)
