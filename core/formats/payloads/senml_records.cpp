#include "core/formats/payloads/senml_records.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace patina::payloads {
namespace {

// Above 10, a version is a bitmap of features. Bit 4 allows secondary units, such as mA.
constexpr double kBaseVersion = 10;
constexpr double kVersionWithSecondaryUnits = kBaseVersion + (1 << 4);
// A base name applies to every later record, so a long one would cost quadratic time.
constexpr std::size_t kMaxLabelBytes = 512;

std::string_view text_label(std::string_view label, Json value) {
  std::string_view text;
  if (value.get(text)) throw Error("{} must be a string, not {}", label, describe(value));
  if (text.size() > kMaxLabelBytes) throw Error("{} is over {} bytes long", label, kMaxLabelBytes);
  return text;
}

double number_label(std::string_view label, Json value) {
  if (double number = 0; !value.get(number)) return number;
  if (const auto number = parse_number(trim(to_text(value).value_or("")))) return *number;
  throw Error("{} must be a number, not {}", label, describe(value));
}

void require_known_version(Json value) {
  const double version = number_label("bver", value);
  if (version <= kBaseVersion || version == kVersionWithSecondaryUnits) return;
  throw Error("SenML version {} has features that Patina does not know; it reads {} and {}",
              describe(value), kBaseVersion, kVersionWithSecondaryUnits);
}

bool is_kind_of_value(std::string_view label) {
  return label == "v" || label == "vs" || label == "vb" || label == "vd" || label == "s";
}

}  // namespace

SenmlRecord SenmlResolver::resolve(Json item) {
  simdjson::dom::object labels;
  if (item.get(labels)) throw Error("a SenML record is an object, not {}", describe(item));
  SenmlRecord record;
  // A record of base fields alone is a heading for those that follow, and no measurement.
  bool is_measurement = is_single_;
  bool names_value = false;
  for (const auto [label, value] : labels) {
    if (label.ends_with('_')) {
      throw Error(
          "the SenML label \"{}\" must be understood by the receiver, and Patina does not know it",
          printable(label));
    }
    names_value |= is_kind_of_value(label);
    is_measurement |= label == "n" || label == "u" || label == "t";
    if (value.is_null()) continue;
    if (label == "n") record.name = text_label(label, value);
    if (label == "u") record.unit = text_label(label, value);
    if (label == "t") record.seconds = number_label(label, value);
    if (label == "v" || label == "vs") record.value = value;
    if (label.starts_with('b')) read_base(label, value);
  }
  record.base_name = base_.base_name;
  record.base_value = base_.base_value;
  record.has_value = record.value || (base_.has_value && is_measurement && !names_value);
  record.seconds += base_.seconds;
  if (record.unit.empty()) record.unit = base_.unit;
  return record;
}

void SenmlResolver::read_base(std::string_view label, Json value) {
  if (label == "bn") base_.base_name = text_label(label, value);
  if (label == "bu") base_.unit = text_label(label, value);
  if (label == "bt") base_.seconds = number_label(label, value);
  if (label == "bver") require_known_version(value);
  if (label == "bv") {
    base_.base_value = number_label(label, value);
    base_.has_value = true;
  }
}

}  // namespace patina::payloads
