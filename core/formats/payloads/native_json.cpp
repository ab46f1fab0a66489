#include <algorithm>
#include <cmath>

#include "core/base/conversion.h"
#include "core/formats/payloads/checks.h"
#include "core/formats/payloads/json_reader.h"
#include "core/formats/payloads/json_time.h"
#include "core/formats/payloads/native.h"
#include "core/formats/payloads/summary.h"

namespace patina::payloads {
namespace {

using JsonArray = simdjson::dom::array;
using JsonObject = simdjson::dom::object;

template <class Container>
std::optional<Container> read_container(Json value, const Field& field, Collector& out) {
  if (Container container; !value.get(container)) return container;
  const char* wanted = std::is_same_v<Container, JsonArray> ? "an array" : "an object";
  out.reject(Reject::Reason::malformed, field,
             std::string("must be ") + wanted + ", not " + describe(value));
  return std::nullopt;
}

// Protobuf's own JSON writes original_mm as originalMm.
std::string in_camel_case(std::string_view name) {
  std::string camel(name);
  for (std::size_t at = 0; (at = camel.find('_', at)) != std::string::npos;) {
    camel.erase(at, 1);
    camel[at] = static_cast<char>(camel[at] - 'a' + 'A');
  }
  return camel;
}

std::optional<Json> field_of(JsonObject object, std::string_view name) {
  const auto value = present(object[name]);
  return value ? value : present(object[in_camel_case(name)]);
}

const Channel* channel_of(std::string_view key) {
  if (const Channel* channel = find_channel(key)) return channel;
  const auto* found = std::ranges::find(
      kChannels, key, [](const Channel& channel) { return in_camel_case(channel.name); });
  return found == kChannels.end() ? nullptr : found;
}

std::optional<double> required_number(JsonObject object, std::string_view key, Collector& out) {
  const auto value = field_of(object, key);
  if (!out.require({key}, value.has_value())) return std::nullopt;
  const auto number = read_number(*value, {key}, out);
  if (!number) out.reject_as_empty("holds no " + std::string(key));
  return number;
}

// An element that is null or no number leaves a hole.
std::optional<std::vector<std::optional<double>>> read_list(const std::optional<Json>& value,
                                                            const Field& field, Collector& out) {
  if (!out.require(field, value.has_value())) return std::nullopt;
  const auto array = read_container<JsonArray>(*value, field, out);
  if (!array) return std::nullopt;
  std::vector<std::optional<double>> list;
  list.reserve(array->size());
  for (const Json element : *array)
    list.push_back(read_number(element, field.at(list.size()), out));
  return list;
}

void read_channel(Json value, const Channel& channel, Reading& reading, Collector& out) {
  const auto take = [&](std::string_view panel, Json number) {
    const Field field{channel.name, panel};
    if (const auto sent = read_number(number, field, out))
      add_sent_value(reading, channel, panel, *sent, field, out);
  };
  if (!channel.is_by_panel()) return take({}, value);
  if (holds_no_value(value)) return;
  const auto panels = read_container<JsonObject>(value, {channel.name}, out);
  if (!panels) return;
  (reading.*channel.by_panel).reserve(panels->size());
  for (const auto [panel, number] : *panels) take(panel, number);
}

// Each fills in all but the time and the panel, and says whether it found what it must have.

bool read_fields(JsonObject object, Reading& reading, Collector& out) {
  for (const auto [key, value] : object) {
    if (key == "time" || key == "id") continue;
    if (const Channel* channel = channel_of(key)) {
      read_channel(value, *channel, reading, out);
    } else if (key == "held" && value.is_bool()) {
      reading.held = value.get_bool().value();
    } else if (!surely_gives_time(key, value)) {
      out.note_unknown_field(key);
    }
  }
  return true;
}

bool read_fields(JsonObject object, MetalLoss& loss, Collector& out) {
  const auto value = required_number(object, "value", out);
  if (!value) return false;
  loss.value = *value;
  if (const auto temperature = present(object["temperature"])) {
    loss.temperature = read_number(*temperature, {"temperature"}, out);
  }
  return true;
}

bool read_fields(JsonObject object, Growth& growth, Collector& out) {
  const auto value = required_number(object, "value", out);
  growth.value = value.value_or(0);
  return value.has_value();
}

bool read_fields(JsonObject object, Survey& survey, Collector& out) {
  const auto choose = [object](std::string_view mm, std::string_view inches) {
    const bool in_inches = !field_of(object, mm) && field_of(object, inches);
    return in_inches ? std::pair(inches, kInches) : std::pair(mm, Conversion());
  };
  const auto [original_key, original_unit] = choose("original_mm", "original_in");
  const auto [list_key, list_unit] = choose("thickness_mm", "thickness_in");
  const auto original = required_number(object, original_key, out);
  const auto list = read_list(field_of(object, list_key), {list_key}, out);
  if (!original || !list) return false;

  survey.original_mm = original_unit(*original);
  for (const auto& thickness : *list) {
    if (thickness) survey.thickness_mm.push_back(list_unit(*thickness));
  }
  return true;
}

void read_covariates(Json value, std::vector<Covariate>& covariates, Collector& out) {
  const auto grids = read_container<JsonObject>(value, {"covariates"}, out);
  if (!grids) return;
  for (const auto [name, grid] : *grids) {
    // Protobuf's own JSON wraps the list in an object.
    const auto list = read_list(present(grid["values"]).value_or(grid), {"covariates", name}, out);
    if (!list) continue;
    Covariate& covariate = covariates.emplace_back(Covariate{std::string(name)});
    for (const auto& cell : *list) covariate.values.push_back(cell.value_or(NAN));
  }
}

bool read_fields(JsonObject object, Scan& scan, Collector& out) {
  const auto side = [&](std::string_view key) {
    const auto cells = required_number(object, key, out);
    return cells ? to_grid_side({key}, *cells, out) : std::nullopt;
  };
  const auto width = side("width");
  const auto height = side("height");
  auto values = read_list(present(object["values"]), {"values"}, out);
  if (!width || !height || !values) return false;

  scan.width = *width;
  scan.height = *height;
  scan.values = std::move(*values);
  if (const auto grids = present(object["covariates"])) {
    read_covariates(*grids, scan.covariates, out);
  }
  return true;
}

bool read_fields(JsonObject object, Inspection& inspection, Collector& out) {
  const auto word = present(object["finding"]);
  if (!out.require({"finding"}, word.has_value())) return false;
  const auto finding = to_finding(to_text(*word).value_or(describe(*word)), out);
  if (finding) inspection.finding = *finding;
  for (const InspectionText& text : kInspectionTexts) {
    const auto value = present(object[text.name]);
    if (!value) continue;
    if (auto words = to_text(*value)) {
      inspection.*text.value = std::move(*words);
    } else {
      out.reject(Reject::Reason::bad_value, {text.name},
                 "must be a string, not " + describe(*value));
    }
  }
  return finding.has_value();
}

// A batch whose times were missed would become one row, at the time of its arrival. So in a batch,
// a field that may be the time rejects its input.
std::optional<Moment> read_moment(JsonObject object, bool in_batch, Collector& out) {
  const auto from = [&out](Json value, std::string_view key) -> std::optional<Moment> {
    const auto time = read_time(value, {key}, out);
    return time ? std::optional(Moment{time}) : std::nullopt;
  };
  if (const auto time = present(object["time"])) return from(*time, "time");
  std::optional<std::string_view> doubtful;
  for (const auto [key, value] : object) {
    if (surely_gives_time(key, value)) return from(value, key);
    const bool is_free = key == "id" || key == "value" || key == "note";
    if (!is_free && may_give_time(key, value)) doubtful = key;
  }
  if (!doubtful || !in_batch) return Moment{};
  out.reject(Reject::Reason::bad_time, {*doubtful},
             "seems to be the time: send that as \"time\", in RFC 3339 or as a Unix time");
  return std::nullopt;
}

void read_input(Json value, const Route& route, bool in_batch, Collector& out) {
  const auto object = read_container<JsonObject>(value, {}, out);
  if (!object) return;
  const auto moment = read_moment(*object, in_batch, out);
  if (!moment) return;
  Input input = route.blank;
  const auto read = [&]<class T>(T& what) {
    if constexpr (std::is_same_v<T, Summary> || std::is_same_v<T, Ruling>) {
      return read_exported(value, what, out);
    } else {
      return read_fields(*object, what, out);
    }
  };
  if (std::visit(read, input)) out.add(route.platform, std::move(input), *moment);
}

void read_batch(Json value, const Route& route, Collector& out) {
  const auto items = read_container<JsonArray>(value, {"readings"}, out);
  if (!items) return;
  out.reserve(items->size());
  std::size_t index = 0;
  for (const Json item : *items) {
    out.enter(index++);
    read_input(item, route, /*in_batch=*/items->size() > 1, out);
  }
}

void read_id(Json value, const Route& route, Collector& out) {
  if (const auto id = to_text(value)) return out.ask_for_receipt(route.platform, *id);
  out.reject(Reject::Reason::bad_value, {"id"}, "must be a string, not " + describe(value));
}

}  // namespace

void decode_json(const Route& route, std::string_view payload, JsonParser& parser, Collector& out) {
  const auto root = parser.parse(payload, out);
  if (!root) return;
  if (const auto id = present((*root)["id"])) read_id(*id, route, out);
  if (const auto batch = root->is_array() ? root : present((*root)["readings"])) {
    read_batch(*batch, route, out);
  } else {
    read_input(*root, route, /*in_batch=*/false, out);
  }
}

}  // namespace patina::payloads
