patina_test(runtime_test runtime simulator)
