patina_library(growth PUBLIC numerics PRIVATE Boost::headers)
