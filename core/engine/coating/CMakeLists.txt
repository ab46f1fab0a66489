patina_library(engine_coating PUBLIC domain hawkes lifetime plan wlcusum)
