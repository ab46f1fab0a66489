patina_library(tails PUBLIC events)
