patina_benchmark(growth_bench growth)
