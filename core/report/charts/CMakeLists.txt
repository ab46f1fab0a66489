patina_library(report_charts PUBLIC engine hindcast report)
