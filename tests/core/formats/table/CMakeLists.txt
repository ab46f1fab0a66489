patina_test(table_test table ZLIB::ZLIB)
