patina_library(runtime PUBLIC config engine store)
