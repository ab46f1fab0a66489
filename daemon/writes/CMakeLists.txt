patina_library(daemon_writes PUBLIC runtime PRIVATE daemon_http payloads OpenSSL::Crypto)
