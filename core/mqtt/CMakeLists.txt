patina_library(mqtt PUBLIC base PRIVATE ${PAHO_MQTT_CPP} ${PAHO_MQTT_C} Threads::Threads)
# Apart, so that what only reads the settings does not link Paho.
set_source_files_properties(session.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
