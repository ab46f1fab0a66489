patina_library(autoregression PUBLIC base PRIVATE numerics Eigen3::Eigen)
