patina_test(plan_test plan)
