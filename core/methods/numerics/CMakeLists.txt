patina_library(numerics PUBLIC base PRIVATE Boost::headers PkgConfig::nlopt)
