patina_test(tails_test tails)
