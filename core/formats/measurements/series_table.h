#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/formats/measurements/doubted_values.h"
#include "core/formats/measurements/measurements.h"
#include "core/formats/measurements/row_groups.h"
#include "core/methods/growth/series.h"
#include "core/methods/metal_loss/estimator.h"

namespace patina {

struct SeriesOptions {
  std::optional<double> limit;
  bool negate = false;
  std::optional<Duration> time_unit;
  bool screen = true;  // Error codes are left out,
  // and so is all that the daemon would doubt in a cumulative measure. That is not for backtests or
  // sisters, since it judges a value by later ones, and holds back a life's last.
  bool screen_as_probe = false;

  // The limit is negated if the values are.
  std::optional<double> rising_limit() const { return limit && negate ? -*limit : limit; }
};

// A table of times and values, long or wide, or a table of coupons. It refers to the table, and
// adds its warnings to the table's. A row without both a time and a value is left out.
class SeriesTable {
 public:
  // `by` is the header that tells specimens apart, or empty.
  SeriesTable(const Table& table, const std::string& by, const SeriesOptions& options);
  void read_temperatures();  // If it has any.
  // Warns if the values look like several records mixed, or like damage that is counted down.
  void warn_of_likely_mistakes() const;

  // One for each specimen. The only one of a plain table has no name.
  const std::vector<RowGroup>& groups() const { return groups_; }
  std::vector<growth::Point> points(const RowGroup& group) const;
  std::vector<metal_loss::Measurement> measurements(const RowGroup& group) const;
  // Sentences that name what the screening has left out of those.
  std::vector<std::string> doubts(const RowGroup& group) const {
    return doubted_.reasons(group.rows, origin());
  }
  // What a column of metals says of the group; empty if it does not name exactly one.
  std::string metal_of(const RowGroup& group) const { return text_of(group, metals_); }
  // The same for any column's texts.
  std::string text_of(const RowGroup& group, const std::vector<std::string>& by_row) const;

  // A unit in the header does not count, since only --time-unit asks for seasons.
  std::optional<Duration> time_unit() const { return time_unit_; }
  std::optional<Duration> written_time_unit() const {
    return time_unit_ ? time_unit_ : all_.time_unit;
  }
  std::optional<Time> origin() const { return all_.origin; }  // Set if the times are dates.
  bool is_of_coupons() const { return coupons_; }             // Their loss is zero at time zero.
  const std::string& time_label() const { return all_.time_label; }
  const std::string& value_label() const { return value_label_; }
  const std::string& value_unit() const { return value_unit_; }  // Empty if it is not written.

 private:
  void read_series(const std::string& by);
  void read_coupon_series(const std::string& by);
  void screen(const SeriesOptions& options);

  const Table& table_;
  Measurements all_;
  std::vector<RowGroup> groups_;
  DoubtedValues doubted_;
  bool coupons_ = false;
  std::optional<Duration> time_unit_;
  std::vector<std::optional<double>> celsius_;  // By row.
  std::vector<std::string> metals_;             // By row; empty without such a column.
  std::string value_label_;
  std::string value_unit_;
};

}  // namespace patina
