patina_library(domain PUBLIC base numerics Threads::Threads)
