patina_library(thickness PUBLIC numerics)
