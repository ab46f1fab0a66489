patina_library(tuning PUBLIC engine_extraction wlcusum PRIVATE numerics)
