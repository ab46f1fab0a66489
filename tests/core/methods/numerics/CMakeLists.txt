patina_test(numerics_test numerics)
