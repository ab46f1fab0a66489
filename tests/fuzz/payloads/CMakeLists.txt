patina_fuzzers(config payloads PkgConfig::toml)
