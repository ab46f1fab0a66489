patina_library(daemon_http
  PUBLIC domain PRIVATE engine payloads report_fleet Boost::headers Threads::Threads)
patina_embed(daemon_http kRefreshScript refresh.js)
