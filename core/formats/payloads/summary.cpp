#include "core/formats/payloads/summary.h"

#include <array>
#include <utility>

namespace patina::payloads {
namespace {

constexpr std::int64_t kSummaryVersion = 1;

constexpr std::array<std::pair<std::string_view, double Exposure::*>, 6> kExposureTotals = {
    {{"current_h", &Exposure::current_h},
     {"charge_c", &Exposure::charge_c},
     {"rh_h", &Exposure::rh_h},
     {"wet_h", &Exposure::wet_h},
     {"conductance_h", &Exposure::conductance_h},
     {"conductance_us_h", &Exposure::conductance_us_h}}};

void write_observed(JsonWriter& json, const Event& event) {
  json.field("type", name_of(event.type));
  json.field("time", event.time);
  json.field("mark", event.mark);
}

void write_observed(JsonWriter& json, const Tail& tail) {
  json.field("type", std::string_view("tail"));
  json.field("time", tail.time);
  json.field("tau_h", tail.tau_h);
}

void write_observed(JsonWriter& json, const Exposure& exposure) {
  json.field("type", std::string_view("exposure"));
  json.field("from", exposure.from);
  json.field("to", exposure.to);
  for (const auto& [name, total] : kExposureTotals) json.field(name, exposure.*total);
  json.field("temperature_c", exposure.temperature_c);
}

}  // namespace

void write_fields(JsonWriter& json, const Summary& summary) {
  json.field("version", kSummaryVersion);
  json.field("until", summary.until);
  json.key("observations");
  json.open('[');
  for (const Observation& observation : summary.observations) {
    json.open('{');
    json.field("known_at", observation.known_at);
    json.field("panel", observation.panel);
    std::visit([&json](const auto& what) { write_observed(json, what); }, observation.what);
    json.close('}');
  }
  json.close(']');
}

}  // namespace patina::payloads
