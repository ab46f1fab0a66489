patina_library(engine_plan PUBLIC domain plan)
