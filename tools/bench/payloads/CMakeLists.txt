patina_benchmark(payloads_bench payloads proto simdjson::simdjson)
