patina_library(engine_coating PUBLIC domain)
