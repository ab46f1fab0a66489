patina_test(central_test daemon_central outputs payloads)
