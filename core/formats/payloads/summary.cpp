#include "core/formats/payloads/summary.h"

#include <array>
#include <span>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/payloads/json_reader.h"

namespace patina::payloads {
namespace {

// Version 2 added dry-offs, climate, free corrosion, held slices and the state of sensors.
constexpr std::int64_t kSummaryVersion = 2;

constexpr std::array<std::pair<std::string_view, double ClimateSums::*>, 5> kClimateSums = {
    {{"rh_h", &ClimateSums::rh_h},
     {"rh_percent_h", &ClimateSums::rh_percent_h},
     {"wet_h", &ClimateSums::wet_h},
     {"temperature_h", &ClimateSums::temperature_h},
     {"celsius_h", &ClimateSums::celsius_h}}};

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

void write_observed(JsonWriter& json, const DryOff& dry_off) {
  json.field("type", std::string_view("dry_off"));
  json.field("time", dry_off.time);
  json.field("depth", dry_off.weather.depth);
  json.field("rh", dry_off.weather.rh);
  json.field("conductance_share", dry_off.weather.conductance);
  json.field("lingering", dry_off.lingering);
  json.field("sisters", dry_off.sisters);
}

void write_observed(JsonWriter& json, const Exposure& exposure) {
  json.field("type", std::string_view("exposure"));
  json.field("from", exposure.from);
  json.field("to", exposure.to);
  for (const auto& [name, total] : kExposureTotals) json.field(name, exposure.*total);
  json.field("temperature_c", exposure.temperature_c);
}

void write_observed(JsonWriter& json, const Climate& climate) {
  json.field("type", std::string_view("climate"));
  json.field("from", climate.from);
  json.field("to", climate.to);
  for (const auto& [name, sum] : kClimateSums) json.field(name, climate.sums.*sum);
}

void write_observed(JsonWriter& json, const FreeCorrosion& free) {
  json.field("type", std::string_view("free_corrosion"));
  json.field("from", free.from);
  json.field("to", free.to);
  json.field("charge_c", free.charge_c);
  json.field("temperature_c", free.temperature_c);
}

template <class T>
T member(Json object, std::string_view key) {
  T value{};
  if (object[key].get(value)) throw Error("{} is missing or of the wrong type", key);
  return value;
}

std::optional<double> optional_member(Json object, std::string_view key) {
  return present(object[key]) ? std::optional(member<double>(object, key)) : std::nullopt;
}

Time time_member(Json object, std::string_view key) {
  if (const auto time = parse_time(member<std::string_view>(object, key))) return *time;
  throw Error("{} is not an RFC 3339 time", key);
}

template <class Slice>
Slice slice_with_times(Json object) {
  Slice slice{time_member(object, "from"), time_member(object, "to")};
  if (slice.to < slice.from) throw Error("an exposure ends before it begins");
  return slice;
}

Climate read_climate(Json object) {
  auto climate = slice_with_times<Climate>(object);
  for (const auto& [name, sum] : kClimateSums) climate.sums.*sum = member<double>(object, name);
  return climate;
}

FreeCorrosion read_free_corrosion(Json object) {
  auto free = slice_with_times<FreeCorrosion>(object);
  free.charge_c = member<double>(object, "charge_c");
  free.temperature_c = optional_member(object, "temperature_c");
  return free;
}

Exposure read_exposure(Json object) {
  auto exposure = slice_with_times<Exposure>(object);
  for (const auto& [name, total] : kExposureTotals) exposure.*total = member<double>(object, name);
  exposure.temperature_c = optional_member(object, "temperature_c");
  return exposure;
}

DryOff read_dry_off(Json object) {
  return {.time = time_member(object, "time"),
          .weather = {member<double>(object, "depth"), member<double>(object, "rh"),
                      optional_member(object, "conductance_share")},
          .lingering = member<double>(object, "lingering"),
          .sisters = optional_member(object, "sisters")};
}

decltype(Observation::what) read_observed(Json object) {
  const auto type = member<std::string_view>(object, "type");
  if (type == "exposure") return read_exposure(object);
  if (type == "dry_off") return read_dry_off(object);
  if (type == "climate") return read_climate(object);
  if (type == "free_corrosion") return read_free_corrosion(object);
  if (type == "tail") return Tail{time_member(object, "time"), member<double>(object, "tau_h")};
  for (const auto event : kEventTypes) {
    if (type == name_of(event)) {
      return Event{time_member(object, "time"), event, member<double>(object, "mark")};
    }
  }
  throw Error("\"{}\" is not a type of observation", printable(type));
}

std::vector<Observation> read_observations(Json object, std::string_view key) {
  std::vector<Observation> observations;
  for (const Json item : member<simdjson::dom::array>(object, key)) {
    Observation observation{time_member(item, "known_at"), "", read_observed(item)};
    if (!std::holds_alternative<Climate>(observation.what)) {
      observation.panel = member<std::string_view>(item, "panel");
      if (const auto cause = check_name(observation.panel)) throw Error("panel: {}", *cause);
    }
    observations.push_back(std::move(observation));
  }
  return observations;
}

void write_observations(JsonWriter& json, std::string_view key,
                        std::span<const Observation> observations) {
  json.key(key);
  json.open('[');
  for (const Observation& observation : observations) {
    json.open('{');
    json.field("known_at", observation.known_at);
    if (!observation.panel.empty()) json.field("panel", observation.panel);
    std::visit([&json](const auto& what) { write_observed(json, what); }, observation.what);
    json.close('}');
  }
  json.close(']');
}

void read_whole(Json object, Summary& summary) {
  const auto version = member<std::int64_t>(object, "version");
  if (version < 1 || version > kSummaryVersion) {
    throw Error("the summary has version {}, and this release reads versions 1 to {}", version,
                kSummaryVersion);
  }
  summary.until = time_member(object, "until");
  if (summary.until < time_member(object, "time")) throw Error("it ends before it begins");
  summary.observations = read_observations(object, "observations");
  if (present(object["held"])) summary.held = read_observations(object, "held");
  if (!present(object["sensors"])) return;
  for (const auto [name, number] : member<simdjson::dom::object>(object, "sensors")) {
    if (number.get(summary.sensors[std::string(name)])) {
      throw Error("sensors: {} is not a number", printable(name));
    }
  }
}

void read_whole(Json object, Ruling& ruling) {
  ruling.until = present(object["until"]) ? time_member(object, "until") : kLatestTime;
  if (ruling.until < time_member(object, "time")) throw Error("it ends before it begins");
  const auto text = [object](std::string_view key) {
    const auto value = present(object[key]) ? member<std::string_view>(object, key) : "";
    if (const auto cause = value.empty() ? std::nullopt : check_name(value)) {
      throw Error("{}: {}", key, *cause);
    }
    return std::string(value);
  };
  ruling.channel = text("channel");
  ruling.of_panel = text("panel");
  const std::string decision = text("decision");
  ruling.decision = decision == name_of(Ruling::Decision::voided) ? Ruling::Decision::voided
                                                                  : Ruling::Decision::trusted;
  if (decision != name_of(ruling.decision)) throw Error("decision must be trusted or voided");
}

template <class T>
bool read_or_reject(Json object, T& input, Collector& out) {
  try {
    read_whole(object, input);
    return true;
  } catch (const Error& error) {
    out.reject(Reject::Reason::malformed, {}, error.what());
    return false;
  }
}

}  // namespace

bool read_exported(const Json& object, Summary& summary, Collector& out) {
  return read_or_reject(object, summary, out);
}

bool read_exported(const Json& object, Ruling& ruling, Collector& out) {
  return read_or_reject(object, ruling, out);
}

void write_fields(JsonWriter& json, const Summary& summary) {
  json.field("version", kSummaryVersion);
  json.field("until", summary.until);
  write_observations(json, "observations", summary.observations);
  if (!summary.held.empty()) write_observations(json, "held", summary.held);
  if (summary.sensors.empty()) return;
  json.key("sensors");
  json.open('{');
  for (const auto& [name, number] : summary.sensors) json.field(name, number);
  json.close('}');
}

void write_fields(JsonWriter& json, const Ruling& ruling) {
  if (ruling.until != kLatestTime) json.field("until", ruling.until);
  if (!ruling.channel.empty()) json.field("channel", ruling.channel);
  if (!ruling.of_panel.empty()) json.field("panel", ruling.of_panel);
  json.field("decision", name_of(ruling.decision));
}

}  // namespace patina::payloads
