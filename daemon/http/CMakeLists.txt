patina_library(daemon_http
  PUBLIC domain PRIVATE payloads report_story Boost::headers Threads::Threads)
patina_embed(daemon_http kRefreshScript refresh.js)
