patina_library(report PUBLIC domain)
patina_embed(report kStyleSheet page.css)
