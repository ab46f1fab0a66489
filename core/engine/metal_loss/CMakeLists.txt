patina_library(engine_metal_loss PUBLIC domain)
