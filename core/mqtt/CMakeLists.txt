patina_library(mqtt
  PUBLIC base PRIVATE ${PAHO_MQTT_CPP} ${PAHO_MQTT_C} OpenSSL::Crypto Threads::Threads)
# Apart, so that what only reads the settings links neither Paho nor OpenSSL.
set_source_files_properties(certificates.cpp connection.cpp handshake.cpp session.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
