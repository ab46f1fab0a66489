patina_test(thickness_test thickness)
