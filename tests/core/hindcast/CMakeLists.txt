patina_test(hindcast_test hindcast)
