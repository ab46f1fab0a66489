patina_library(simulator PUBLIC domain)
