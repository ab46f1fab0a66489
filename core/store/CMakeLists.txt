patina_library(store PUBLIC domain store_codec PRIVATE SQLite::SQLite3 ZLIB::ZLIB)
