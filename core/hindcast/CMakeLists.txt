patina_library(hindcast PUBLIC domain growth metal_loss)
