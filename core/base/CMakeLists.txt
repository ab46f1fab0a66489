patina_library(base PUBLIC fmt::fmt PRIVATE Boost::headers Threads::Threads)
