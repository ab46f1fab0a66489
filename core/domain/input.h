#pragma once

// Everything that a platform can be told. Units: %, °C, µS, µA, mm.

#include <array>
#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/time.h"
#include "core/domain/channels.h"
#include "core/domain/observation.h"

namespace patina {

// Cumulative loss, from a probe or coupons.
struct MetalLoss {
  Time time;
  std::string panel;
  double value = 0;
  std::optional<double> temperature;

  bool operator==(const MetalLoss&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, panel, value, temperature);
  }
};

// Crack length, pit depth, blister area.
struct Growth {
  Time time;
  std::string panel;
  double value = 0;

  bool operator==(const Growth&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, panel, value);
  }
};

struct Survey {
  Time time;
  std::string panel;
  double original_mm = 0;
  std::vector<double> thickness_mm;

  bool operator==(const Survey&) const = default;
};

struct Covariate {
  std::string name;
  std::vector<double> values;

  bool operator==(const Covariate&) const = default;
};

struct Scan {
  Time time;
  std::string panel;
  int width = 0;
  int height = 0;
  std::vector<std::optional<double>> values;  // Row by row; empty where a cell was not measured.
  std::vector<Covariate> covariates;          // Sorted by name.

  bool operator==(const Scan&) const = default;
};

enum class Finding : std::uint8_t { sound, blistered, recoated, sensor_replaced };
inline constexpr std::array kFindings = {Finding::sound, Finding::blistered, Finding::recoated,
                                         Finding::sensor_replaced};
std::string_view name_of(Finding finding);
std::vector<std::string> finding_names();
std::optional<Finding> parse_finding(std::string_view word);  // In any case.
// Whether work was done on the panel, after which its sensors may read differently.
constexpr bool is_work(Finding finding) {
  return finding == Finding::recoated || finding == Finding::sensor_replaced;
}

struct Inspection {
  Time time;
  std::string panel;
  Finding finding = Finding::sound;
  // Each of these three is empty if it was not given.
  std::string note;
  std::string by;
  std::string coating;  // The one that a recoating applied.

  auto operator<=>(const Inspection&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, panel, finding, note, by, coating);
  }
};

struct InspectionText {
  std::string_view name;
  std::string Inspection::*value;
  std::size_t most_characters;
};
// A note has room for about a page, and the others for a long name.
inline constexpr InspectionText kNoteText = {"note", &Inspection::note, 2000};
inline constexpr InspectionText kByText = {"by", &Inspection::by, 100};
inline constexpr InspectionText kCoatingText = {"coating", &Inspection::coating, 100};
inline constexpr std::array kInspectionTexts = {kCoatingText, kByText, kNoteText};

// A person's decision about the values from `time` to `until`, which overrules the screening.
struct Ruling {
  enum class Decision : std::uint8_t { trusted, voided };

  Time time;
  Time until;
  std::string channel;   // A reading's channel, or a type of input. It is empty for all.
  std::string of_panel;  // It is empty for all panels and the platform itself.
  Decision decision = Decision::trusted;

  auto operator<=>(const Ruling&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, until, channel, of_panel, decision);
  }
};
std::string_view name_of(Ruling::Decision decision);

// What the screening has learnt of a platform's sensors, as numbers by name.
using SensorState = std::map<std::string, double>;

// Stands in for readings that retention removed. A platform's summaries follow on from each other.
// Each holds what became known in [time, until); what readings before `until` yield is discarded.
struct Summary {
  Time time;
  Time until;
  std::vector<Observation> observations;
  std::vector<Observation> held;  // The slices that were still under suspicion at `until`.
  // One further summary, of no length, lies just before the oldest reading that was kept. It holds
  // only this.
  SensorState sensors;

  bool operator==(const Summary&) const = default;
};

using Input = std::variant<Summary, Reading, Inspection, MetalLoss, Growth, Survey, Scan, Ruling>;
using InputSink = std::function<void(const Input&)>;

inline Time time_of(const Input& input) {
  return std::visit([](const auto& what) { return what.time; }, input);
}
// Inputs of one time take effect in this order: rulings first, and then by their place in Input.
inline std::size_t turn_of(const Input& input) {
  return std::holds_alternative<Ruling>(input) ? 0 : input.index() + 1;
}
// These are made in a database, and travel only in its exports.
inline bool is_only_exported(const Input& input) {
  return std::holds_alternative<Summary>(input) || std::holds_alternative<Ruling>(input);
}
// old = input, but several times faster for a reading of the same panels.
void overwrite(Input& old, const Input& input);
// Empty for an input of the whole platform.
std::string_view panel_of(const Input& input);
// The names are spelt as in topics, in the order of Input's types.
inline constexpr std::array<std::string_view, std::variant_size_v<Input>> kInputTypeNames = {
    "summary", "readings", "inspection", "metal-loss", "growth", "thickness", "scan", "ruling"};
std::string_view type_name_of(const Input& input);

struct AddressedInput {
  std::string platform;
  Input input;
  bool stamped_on_arrival = false;  // It came without a time, so a repeat cannot be recognised.

  bool operator==(const AddressedInput&) const = default;
};

}  // namespace patina
