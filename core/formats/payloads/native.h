#pragma once

// Patina's own payloads, on the topics under in/.

#include <string_view>

#include "core/domain/input.h"
#include "core/formats/payloads/collector.h"

namespace patina::payloads {

class JsonParser;

// What a topic says about its payload.
struct Route {
  std::string_view platform;
  Input blank;  // This has the topic's type, and its panel.
  bool protobuf = false;
};

void decode_json(const Route& route, std::string_view payload, JsonParser& parser, Collector& out);
void decode_protobuf(const Route& route, std::string_view payload, Collector& out);

}  // namespace patina::payloads
