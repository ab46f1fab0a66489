patina_library(config PUBLIC engine logs payloads PRIVATE PkgConfig::toml)
