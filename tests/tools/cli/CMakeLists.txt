patina_test(cli_test PROGRAMS patina)
