patina_test(simulator_test simulator numerics)
