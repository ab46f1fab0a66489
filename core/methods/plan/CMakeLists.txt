patina_library(plan PUBLIC numerics PRIVATE Boost::headers)
