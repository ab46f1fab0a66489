patina_test(metal_loss_test metal_loss Eigen3::Eigen)
