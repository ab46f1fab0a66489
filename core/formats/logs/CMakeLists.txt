patina_library(logs PUBLIC domain table)
