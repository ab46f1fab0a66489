patina_library(report_fleet PUBLIC report)
