patina_library(engine_surface PUBLIC domain surface)
