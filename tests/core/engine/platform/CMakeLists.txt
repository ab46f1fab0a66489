patina_test(platform_test engine simulator)
