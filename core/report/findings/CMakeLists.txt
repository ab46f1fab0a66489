patina_library(findings PUBLIC backtest report PRIVATE report_charts)
