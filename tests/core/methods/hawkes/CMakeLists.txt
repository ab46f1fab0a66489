patina_test(hawkes_test hawkes)
