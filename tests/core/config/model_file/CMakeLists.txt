patina_test(model_file_test config)
