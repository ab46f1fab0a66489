#include "core/formats/payloads/checks.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::payloads {
namespace {

using Cause = std::optional<std::string>;

// For values in the user's own unit. The bound keeps their squares and sums finite.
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

void drop_if_bad(std::optional<double>& value, std::string_view name, Cause (*check)(double),
                 Collector& out) {
  if (value && !out.check_value({name}, check(*value))) value.reset();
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
  drop_if_bad(reading.rh, "rh", check_rh, out);
  drop_if_bad(reading.temperature, "temperature", check_temperature, out);
  drop_if_bad(reading.conductance, "conductance", check_conductance, out);
  std::erase_if(reading.zra, [&out](const Current& current) {
    return !out.check_name({"zra"}, current.panel) ||
           !out.check_value({"zra", current.panel}, check_current(current.microamps));
  });
  drop_repeated(reading.zra, &Current::panel, "zra", out);
  if (!reading.empty()) return true;
  out.reject_as_empty("holds no value for rh, temperature, conductance or zra");
  return false;
}

bool keep_good(MetalLoss& loss, Collector& out) {
  drop_if_bad(loss.temperature, "temperature", check_temperature, out);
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
    if (!out.check_value(field.at(i), check_measurement(covariate.values[i]))) return false;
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

}  // namespace

bool keep_good_values(Input& input, Collector& out) {
  const auto keep = [&out](auto& what) {
    if constexpr (requires { keep_good(what, out); }) return keep_good(what, out);
    return true;
  };
  return std::visit(keep, input);
}

std::optional<Finding> to_finding(std::string_view word, Collector& out) {
  const std::string lower = to_lower(trim(word));
  for (const Finding finding : {Finding::sound, Finding::blistered, Finding::recoated}) {
    if (lower == name_of(finding)) return finding;
  }
  out.reject(Reject::Reason::bad_value, {"finding"},
             fmt::format("\"{}\" is not sound, blistered or recoated", printable(word)));
  return std::nullopt;
}

std::optional<int> to_grid_side(const Field& field, double cells, Collector& out) {
  if (cells >= 1 && cells <= 1e9 && cells == std::floor(cells)) return static_cast<int>(cells);
  out.reject(Reject::Reason::bad_value, field, fmt::format("{} is not a number of cells", cells));
  return std::nullopt;
}

}  // namespace patina::payloads
