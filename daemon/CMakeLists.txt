patina_library(daemon_core
  PUBLIC runtime mqtt payloads
  PRIVATE daemon_central daemon_http daemon_writes sparkplug Boost::headers PkgConfig::systemd)
patina_program(patinad daemon_core arguments)
