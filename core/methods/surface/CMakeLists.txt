patina_library(surface PUBLIC numerics PRIVATE Eigen3::Eigen)
