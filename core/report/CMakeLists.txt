patina_library(report PUBLIC domain)
