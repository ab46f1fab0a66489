patina_library(lifetime PUBLIC numerics)
