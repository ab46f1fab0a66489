patina_library(hindcast PUBLIC engine growth metal_loss)
