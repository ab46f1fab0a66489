patina_library(daemon_http
  PUBLIC report_fleet PRIVATE payloads report_history Boost::headers Threads::Threads)
patina_embed(daemon_http kRefreshScript refresh.js)
patina_embed(daemon_http kChartsScript charts.js)
patina_embed(daemon_http kTimesScript times.js)
patina_embed(daemon_http kRecordScript record.js)
patina_embed(daemon_http kRecordStyle record.css)
# Apart, so that a change to a page does not compile Beast again.
set_source_files_properties(server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
