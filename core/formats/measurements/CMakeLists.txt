patina_library(measurements
  PUBLIC exposure growth metal_loss screening surface table thickness PRIVATE domain numerics)
