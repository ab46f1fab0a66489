#include "core/formats/measurements/series_table.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/measurements/coupon_table.h"
#include "core/formats/measurements/lengths.h"
#include "core/methods/numerics/statistics.h"

namespace patina {
namespace {

// Whether each coupon went in when the one before it came out, to within this many days.
constexpr double kLongestChangeDays = 2;

bool follow_each_other(std::span<const Coupon> coupons, const RowGroup& group) {
  const auto overlaps_or_leaves_gap = [&](std::size_t first, std::size_t second) {
    const double between = to_days(*coupons[second].installed - *coupons[first].installed);
    return std::abs(between - coupons[first].days) > kLongestChangeDays;
  };
  return std::ranges::adjacent_find(group.rows, overlaps_or_leaves_gap) == group.rows.end();
}

}  // namespace

SeriesTable::SeriesTable(const Table& table, const std::string& by, const SeriesOptions& options)
    : table_(table), coupons_(is_coupon_table(table)), celsius_(table.rows()) {
  if (coupons_) {
    read_coupon_series(by);
  } else {
    read_series(by);
  }
  const bool in_days = coupons_ || origin();
  if (options.time_unit && in_days)
    throw Error("--time-unit is for numeric times, and these are dates");
  if (options.time_unit && *options.time_unit <= Duration(0))
    throw UsageError("--time-unit must be above zero");
  time_unit_ = in_days ? kDay : options.time_unit;
  if (const auto metal = table.find("metal")) metals_ = table.texts(*metal);
  if (options.negate) value_label_.insert(0, "−");

  std::vector<std::size_t> incomplete;
  for (auto& [row, column, time, value] : all_.entries) {
    if (!time || !value) incomplete.push_back(row);
    if (value && options.negate) value = -*value;
  }
  if (!incomplete.empty()) {
    table.warn(fmt::format("left out {} without a time or a value, the first at {}",
                           count_of(incomplete.size(), "row"), table.where(incomplete.front())));
  }
  if (options.screen) screen(options);
}

void SeriesTable::screen(const SeriesOptions& options) {
  for (const RowGroup& group : groups_) {
    if (options.screen_as_probe) {
      doubted_.screen_series(all_, group.rows, written_time_unit());
    } else {
      doubted_.remove_codes(all_, group.rows);
    }
  }
  if (options.negate) doubted_.negate();
  doubted_.warn(table_);
}

void SeriesTable::read_series(const std::string& by) {
  all_ = read_measurements(table_,
                           {.by = by, .meanings = {{"damage", "depth", "thickness"}, {"value"}}});
  const std::size_t first = all_.columns.values[0];
  value_unit_ = table_.chosen_unit("value").value_or(length_unit_of(table_, first));
  value_label_ = table_.headers()[first];
  if (all_.columns.values.size() > 1) {
    value_label_ = value_unit_.empty() ? "Value" : fmt::format("Value ({})", value_unit_);
  }

  const std::vector<std::string> labels =
      by.empty() && all_.has_column_for_each_time() ? row_names(table_) : row_labels(table_, by);
  std::vector<std::string> names;
  for (const Measurements::Entry& entry : all_.entries) {
    const bool headed = all_.has_column_for_each_specimen();
    names.push_back(joined_name(labels[entry.row], headed ? table_.headers()[entry.column] : ""));
  }
  groups_ = group_by_name(names);
}

// Coupons that went in together show one curve of loss. The losses of those that follow each other
// add up. Any others are placed by their days of exposure.
void SeriesTable::read_coupon_series(const std::string& by) {
  std::vector<Coupon> coupons = read_coupons(table_);
  std::ranges::stable_sort(coupons, {}, &Coupon::installed);
  const auto differs = [&coupons](auto Coupon::*field) {
    return std::ranges::count(coupons, coupons[0].*field, field) < std::ssize(coupons);
  };
  const bool by_site = by.empty() && differs(&Coupon::site);
  const bool by_metal = differs(&Coupon::metal);
  const std::vector<std::string> labels = row_labels(table_, by);
  std::vector<std::string> names;
  names.reserve(coupons.size());
  for (const Coupon& coupon : coupons) {
    names.push_back(
        joined_name(by_site ? coupon.site : labels[coupon.row], by_metal ? coupon.metal : ""));
    all_.entries.push_back({.row = coupon.row, .time = coupon.days, .value = coupon.loss});
  }
  groups_ = group_by_name(names);
  all_.time_label = "days";
  value_unit_ = "g/m²";
  value_label_ = "Loss (g/m²)";
  if (!differs(&Coupon::installed)) {
    all_.origin = coupons[0].installed;
    return;
  }
  for (const RowGroup& group : groups_) {
    if (!follow_each_other(coupons, group)) continue;
    for (std::size_t i = 1; i < group.rows.size(); ++i) {
      const Measurements::Entry& before = all_.entries[group.rows[i - 1]];
      *all_.entries[group.rows[i]].time += *before.time;
      *all_.entries[group.rows[i]].value += *before.value;
      table_.warn("coupons that follow each other were added up");
    }
  }
}

void SeriesTable::read_temperatures() {
  const auto column = table_.find("temperature");
  if (!column) return;
  celsius_ = table_.celsius(*column);
  std::vector<double> known;
  for (const auto& celsius : celsius_) {
    if (celsius) known.push_back(*celsius);
  }
  // Nothing corrodes in the open at 200 °C, and the paper's own table is in kelvin.
  if (known.empty() || !table_.unit(*column).empty() || median(known) < 200) return;
  table_.warn(
      "the temperatures look like kelvin, and were taken as such; give --unit temperature=K to "
      "confirm this");
  for (auto& celsius : celsius_) {
    if (celsius) *celsius -= kZeroCelsius;
  }
}

std::vector<growth::Point> SeriesTable::points(const RowGroup& group) const {
  std::vector<growth::Point> points;
  for (const metal_loss::Measurement& each : measurements(group))
    points.push_back({each.time, each.loss});
  return points;
}

std::vector<metal_loss::Measurement> SeriesTable::measurements(const RowGroup& group) const {
  std::vector<metal_loss::Measurement> rows;
  for (const std::size_t entry : group.rows) {
    const auto& [row, column, time, value] = all_.entries[entry];
    if (time && value) rows.push_back({*time, *value, celsius_[row]});
  }
  return rows;
}

std::string SeriesTable::text_of(const RowGroup& group,
                                 const std::vector<std::string>& by_row) const {
  if (by_row.empty()) return {};
  const auto text_at = [&](std::size_t entry) { return by_row[all_.entries[entry].row]; };
  const std::string first = text_at(group.rows[0]);
  return std::ranges::count(group.rows, first, text_at) == std::ssize(group.rows) ? first : "";
}

void SeriesTable::warn_of_likely_mistakes() const {
  const auto falls = [this](const RowGroup& group) {
    const auto curve = growth::one_for_each_time(points(group));
    return curve.size() > 2 && curve.back().value < curve.front().value;
  };
  if (std::ranges::all_of(groups_, falls)) {
    table_.warn(
        "the values fall, but damage must rise; --negate changes their sign, and the limit's");
  }
  if (coupons_ || groups_.size() > 1 || !groups_[0].name.empty()) return;
  const std::vector<growth::Point> all = points(groups_[0]);
  const std::optional<std::size_t> label = label_column(table_);
  const std::size_t times = growth::one_for_each_time(all).size();
  const std::size_t labels = label ? group_by_name(table_.texts(*label)).size() : 1;
  if (all.empty() || (2 * times > all.size() && (labels == 1 || 2 * labels > all.size()))) return;
  table_.warn(fmt::format("{}; if they are of different specimens, give --by {}",
                          2 * times > all.size()
                              ? "all rows are taken as one record"
                              : "most times have several values, which are averaged",
                          label ? printable(table_.heading(*label).name) : "HEADER"));
}

}  // namespace patina
