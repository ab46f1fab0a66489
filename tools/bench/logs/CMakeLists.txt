patina_benchmark(logs_bench logs)
