patina_test(payloads_test payloads proto)
