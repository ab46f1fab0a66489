patina_library(payloads PUBLIC domain table PRIVATE proto simdjson::simdjson sparkplug)
