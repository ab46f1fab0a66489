patina_library(arguments PUBLIC base PRIVATE CLI11::CLI11)
