patina_library(engine_thickness PUBLIC domain thickness)
