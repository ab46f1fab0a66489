patina_library(calibration PUBLIC engine tuning)
