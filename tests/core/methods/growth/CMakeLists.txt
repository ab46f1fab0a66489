patina_test(growth_test growth)
