#include "core/formats/payloads/checks.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::payloads {
namespace {

using Cause = std::optional<std::string>;

// These values are in the user's own unit. The bound keeps their squares and sums finite.
Cause check_measurement(double value) {
  if (std::abs(value) <= 1e15) return std::nullopt;
  if (!std::isfinite(value)) return "is not a finite number";
  return fmt::format("{} is too large to be a measurement", value);
}

Cause check_thickness(double mm) {
  if (mm >= 0 && mm <= 10'000) return std::nullopt;
  if (!std::isfinite(mm)) return "is not a finite number";
  return fmt::format("{} mm is outside 0 to 10000 mm", mm);
}

// JSON allows a key twice. The order is kept unless that happens.
template <class Entry>
void drop_repeated(std::vector<Entry>& entries, std::string Entry::*name, std::string_view field,
                   Collector& out) {
  if (std::ranges::adjacent_find(entries, std::greater_equal(), name) == entries.end()) return;
  std::vector<Entry> sorted = entries;
  std::ranges::stable_sort(sorted, {}, name);
  const auto repeated = std::ranges::adjacent_find(sorted, {}, name);
  if (repeated == sorted.end()) return;
  out.reject(Reject::Reason::malformed, {field, *repeated.*name}, "is given more than once");
  sorted.erase(std::ranges::unique(sorted, {}, name).begin(), sorted.end());
  entries = std::move(sorted);
}

bool keep_good(Reading& reading, Collector& out) {
  erase_values(reading, [&out](const Channel& channel, std::string_view panel, double value) {
    if (channel.is_by_panel() && !out.check_name({channel.name}, panel)) return true;
    return !out.check_value({channel.name, panel}, check_range(channel, value));
  });
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel())
      drop_repeated(reading.*channel.by_panel, &PanelValue::panel, channel.name, out);
  }
  if (!reading.empty()) return true;
  out.reject_as_empty("holds no value for " + list_of(channel_names(), "or"));
  return false;
}

bool keep_good(MetalLoss& loss, Collector& out) {
  std::optional<double>& celsius = loss.temperature;
  if (celsius && !out.check_value({"temperature"}, check_range(kTemperatureChannel, *celsius)))
    celsius.reset();
  return out.check_value({"value"}, check_measurement(loss.value));
}

bool keep_good(const Growth& growth, Collector& out) {
  return out.check_value({"value"}, check_measurement(growth.value));
}

bool keep_good(Survey& survey, Collector& out) {
  const Cause cause =
      survey.original_mm == 0 ? "must be above zero" : check_thickness(survey.original_mm);
  if (!out.check_value({"original_mm"}, cause)) return false;
  std::erase_if(survey.thickness_mm, [&out](double mm) {
    return !out.check_value({"thickness_mm"}, check_thickness(mm));
  });
  if (survey.thickness_mm.empty()) out.reject_as_empty("holds no thickness");
  return !survey.thickness_mm.empty();
}

Cause check_grid_size(std::size_t size, const Scan& scan) {
  if (size == static_cast<std::size_t>(scan.width) * static_cast<std::size_t>(scan.height)) {
    return std::nullopt;
  }
  return fmt::format("has {}, but the grid is {} × {}", count_of(size, "value"), scan.width,
                     scan.height);
}

// A covariate has to be known in every cell.
bool is_good(const Covariate& covariate, const Scan& scan, Collector& out) {
  const Field field{"covariates", covariate.name};
  if (!out.check_name({"covariates"}, covariate.name)) return false;
  if (!out.check_value(field, check_grid_size(covariate.values.size(), scan))) return false;
  for (std::size_t i = 0; i < covariate.values.size(); ++i) {
    if (!out.check_value(field.at(i), check_measurement(covariate.values[i])) ||
        !out.check_value(field.at(i), check_for_fault_code(covariate.values[i]))) {
      return false;
    }
  }
  return true;
}

bool keep_good(Scan& scan, Collector& out) {
  if (!out.check_value({"values"}, check_grid_size(scan.values.size(), scan))) return false;
  for (std::size_t i = 0; i < scan.values.size(); ++i) {
    std::optional<double>& cell = scan.values[i];
    // NaN is how protobuf and NumPy say that a cell was not measured.
    if (cell && std::isnan(*cell)) cell.reset();
    if (cell && !out.check_value(Field{"values"}.at(i), check_measurement(*cell))) cell.reset();
  }
  if (std::ranges::none_of(scan.values, [](const auto& cell) { return cell.has_value(); })) {
    out.reject_as_empty("holds no measured cell");
    return false;
  }
  std::erase_if(scan.covariates, [&](const Covariate& one) { return !is_good(one, scan, out); });
  std::ranges::stable_sort(scan.covariates, {}, &Covariate::name);
  drop_repeated(scan.covariates, &Covariate::name, "covariates", out);
  return true;
}

// A finding counts even if the words that came with it cannot be kept.
bool keep_good(Inspection& inspection, Collector& out) {
  for (const InspectionText& text : kInspectionTexts) {
    std::string& words = inspection.*text.value;
    words = std::string(trim(words));
    if (!out.check_value({text.name}, check_text(inspection, text))) words.clear();
  }
  return true;
}

// These two are checked whole as they are read.
bool keep_good(const Ruling& /*ruling*/, Collector& /*out*/) {
  return true;
}
bool keep_good(const Summary& /*summary*/, Collector& /*out*/) {
  return true;
}

}  // namespace

bool keep_good_values(Input& input, Collector& out) {
  return std::visit([&out](auto& what) { return keep_good(what, out); }, input);
}

void add_sent_value(Reading& reading, const Channel& channel, std::string_view panel, double sent,
                    const Field& field, Collector& out, const Conversion& conversion) {
  // Only a current's range takes these codes in. The others refuse them later, by their range.
  if (channel.is_in(kCurrentUnits) && !out.check_value(field, check_for_fault_code(sent))) return;
  add_value(reading, channel, panel, conversion(sent));
}

std::optional<Finding> to_finding(std::string_view word, Collector& out) {
  if (const auto finding = parse_finding(word)) return finding;
  out.reject(Reject::Reason::bad_value, {"finding"},
             fmt::format("\"{}\" is not sound, blistered or recoated, nor sensor_replaced",
                         printable(word)));
  return std::nullopt;
}

std::optional<int> to_grid_side(const Field& field, double cells, Collector& out) {
  if (cells >= 1 && cells <= 1e9 && cells == std::floor(cells)) return static_cast<int>(cells);
  out.reject(Reject::Reason::bad_value, field, fmt::format("{} is not a number of cells", cells));
  return std::nullopt;
}

}  // namespace patina::payloads
