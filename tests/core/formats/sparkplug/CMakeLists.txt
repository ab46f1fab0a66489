patina_test(sparkplug_test config engine logs sparkplug ZLIB::ZLIB)
