patina_library(wlcusum PUBLIC base PRIVATE numerics)
