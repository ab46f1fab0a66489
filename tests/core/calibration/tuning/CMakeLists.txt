patina_test(tuning_test tuning simulator)
