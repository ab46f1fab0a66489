patina_library(store_codec PUBLIC domain)
