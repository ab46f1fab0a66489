patina_library(engine_screening PUBLIC domain screening)
