patina_library(cli_support PUBLIC arguments config findings hindcast report_charts runtime)
