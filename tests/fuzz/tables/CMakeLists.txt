pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)
patina_fuzzers(logs PkgConfig::zip)
