patina_library(config PUBLIC engine logs mqtt payloads PRIVATE PkgConfig::toml)
