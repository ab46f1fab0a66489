patina_library(engine_coating PUBLIC domain hawkes lifetime wlcusum)
