patina_library(sparkplug PUBLIC domain PRIVATE sparkplug_proto ZLIB::ZLIB)
