pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)
patina_test(logs_test logs PkgConfig::zip ZLIB::ZLIB)
