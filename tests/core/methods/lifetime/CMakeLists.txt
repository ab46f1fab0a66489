patina_test(lifetime_test lifetime)
