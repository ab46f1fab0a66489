patina_library(engine_growth PUBLIC domain growth)
