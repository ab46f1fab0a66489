patina_test(wlcusum_test wlcusum)
