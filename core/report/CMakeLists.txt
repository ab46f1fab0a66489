patina_library(report PUBLIC domain PRIVATE table)
patina_embed(report kStyleSheet page.css)
