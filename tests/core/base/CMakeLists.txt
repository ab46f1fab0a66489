patina_test(base_test base)
