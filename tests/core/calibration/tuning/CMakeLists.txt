patina_test(tuning_test backtest simulator)
