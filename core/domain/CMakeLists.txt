patina_library(domain PUBLIC base exposure numerics)
