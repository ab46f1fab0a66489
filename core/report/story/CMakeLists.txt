patina_library(report_story PUBLIC engine report_fleet PRIVATE report_charts)
