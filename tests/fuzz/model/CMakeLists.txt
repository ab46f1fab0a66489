patina_fuzzers(config)
