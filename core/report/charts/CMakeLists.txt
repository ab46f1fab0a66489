patina_library(report_charts PUBLIC growth hawkes hindcast metal_loss report surface thickness)
