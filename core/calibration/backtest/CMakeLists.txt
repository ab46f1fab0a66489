patina_library(backtest PUBLIC calibration)
