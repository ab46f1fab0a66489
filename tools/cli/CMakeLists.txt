patina_library(cli_commands PUBLIC arguments PRIVATE cli_support report_story simulator)
patina_program(patina cli_commands)
