patina_test(report_test report_story)
