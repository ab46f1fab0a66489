patina_fuzzers(config store)
