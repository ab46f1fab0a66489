patina_library(mqtt PUBLIC base PRIVATE ${PAHO_MQTT_CPP} ${PAHO_MQTT_C} Threads::Threads)
