patina_library(screening PUBLIC base PRIVATE numerics)
