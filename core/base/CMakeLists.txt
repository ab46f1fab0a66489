patina_library(base PUBLIC fmt::fmt Threads::Threads PRIVATE Boost::headers)
target_compile_definitions(base PRIVATE PATINA_VERSION="${PROJECT_VERSION}")
