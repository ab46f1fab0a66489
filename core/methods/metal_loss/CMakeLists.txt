patina_library(metal_loss PUBLIC numerics seasons)
# At this level the Kalman steps are vectorised, which halves their time and changes no result.
if(NOT PATINA_SANITIZE)
  target_compile_options(metal_loss PRIVATE $<$<CONFIG:Release>:-O3>)
endif()
