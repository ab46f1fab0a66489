patina_library(base PUBLIC fmt::fmt PRIVATE Boost::headers Threads::Threads)
target_compile_definitions(base PRIVATE PATINA_VERSION="${PROJECT_VERSION}")
