#include "core/formats/payloads/encode.h"
#include "core/formats/payloads/json_writer.h"
#include "core/formats/payloads/summary.h"

namespace patina {
namespace {

using payloads::JsonWriter;

void write_fields(JsonWriter& json, const Reading& reading) {
  for (const Channel& channel : kChannels) {
    if (!channel.is_by_panel()) {
      json.field(channel.name, reading.*channel.value);
    } else if (const auto& values = reading.*channel.by_panel; !values.empty()) {
      json.key(channel.name);
      json.open('{');
      for (const auto& [panel, value] : values) json.field(panel, value);
      json.close('}');
    }
  }
  if (reading.held) json.field("held", true);
}

void write_fields(JsonWriter& json, const MetalLoss& loss) {
  json.field("value", loss.value);
  json.field("temperature", loss.temperature);
}

void write_fields(JsonWriter& json, const Growth& growth) {
  json.field("value", growth.value);
}

void write_fields(JsonWriter& json, const Survey& survey) {
  json.field("original_mm", survey.original_mm);
  json.field("thickness_mm", survey.thickness_mm);
}

void write_fields(JsonWriter& json, const Scan& scan) {
  json.field("width", std::int64_t{scan.width});
  json.field("height", std::int64_t{scan.height});
  json.field("values", scan.values);
  if (scan.covariates.empty()) return;
  json.key("covariates");
  json.open('{');
  for (const auto& [name, values] : scan.covariates) json.field(name, values);
  json.close('}');
}

void write_fields(JsonWriter& json, const Inspection& inspection) {
  json.field("finding", name_of(inspection.finding));
  for (const InspectionText& text : kInspectionTexts) {
    if (!(inspection.*text.value).empty()) json.field(text.name, inspection.*text.value);
  }
}

void write_input(JsonWriter& json, const Input& input) {
  json.open('{');
  json.field("time", time_of(input));
  std::visit([&json](const auto& what) { write_fields(json, what); }, input);
  json.close('}');
}

}  // namespace

std::string to_json(const Record& record) {
  JsonWriter json;
  json.open('{');
  for (const Record::Field& field : record.fields()) {
    std::visit([&](const auto& value) { json.field(field.name, value); }, field.value);
  }
  json.close('}');
  return json.take();
}

std::string to_json(const Input& input) {
  JsonWriter json;
  write_input(json, input);
  return json.take();
}

std::string to_json_batch(std::string_view id, std::span<const Input> inputs) {
  JsonWriter json;
  json.open('{');
  json.field("id", id);
  json.key("readings");
  json.open('[');
  for (const Input& input : inputs) write_input(json, input);
  json.close(']');
  json.close('}');
  return json.take();
}

}  // namespace patina
