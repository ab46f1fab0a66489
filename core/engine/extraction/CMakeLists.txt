patina_library(engine_extraction PUBLIC domain events tails)
