patina_test(surface_test surface Eigen3::Eigen)
