patina_library(hawkes PUBLIC numerics PRIVATE Eigen3::Eigen)
