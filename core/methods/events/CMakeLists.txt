patina_library(events PUBLIC base)
