patina_benchmark(signals_bench backtest logs simulator)
