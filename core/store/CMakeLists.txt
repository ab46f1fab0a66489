patina_library(store PUBLIC domain PRIVATE SQLite::SQLite3 ZLIB::ZLIB)
