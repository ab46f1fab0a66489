#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/measurements/doubted_values.h"
#include "core/formats/measurements/measurements.h"
#include "core/formats/measurements/row_groups.h"
#include "core/methods/thickness/assessment.h"
#include "core/methods/thickness/location.h"

namespace patina {

// The headers that help a Table to find its header row.
inline const std::vector<std::string> kSurveyHeaders = {"value", "thickness", "depth", "time",
                                                        "location"};

// A table of thickness readings, or of depths of corrosion. It refers to the table, and gives every
// reading as the thickness that remains, in mm.
class SurveyTable {
 public:
  struct Location {
    std::string name;
    std::vector<thickness::DatedReading> readings;  // The thinnest of each inspection.
    std::optional<double> limit;                    // From a column of limits.
  };

  // `original` is the text of --original, which stands in for a column of that name. With `screen`,
  // error codes are left out.
  SurveyTable(const Table& table, const std::string& by, const std::string& original,
              bool screen = true);

  // An option that gives a wall's thickness. A bare number is in mm, or in the table's own unit if
  // only that fits the readings. Throws a UsageError if neither fits.
  std::optional<double> wall_option(std::string_view option, std::string_view text) const;

  const std::vector<RowGroup>& groups() const { return groups_; }
  bool has_originals() const { return !originals_.empty(); }
  bool has_locations() const { return !locations_.empty(); }
  // Whether the group's readings all have one original thickness at each inspection.
  bool is_one_plate(const RowGroup& group) const;

  // In order of time; without times, all readings are one survey. Throws an Error unless
  // is_one_plate().
  std::vector<thickness::DatedSample> surveys(const RowGroup& group, double noise) const;
  // In a table that names no locations, the group is one location without a name.
  std::vector<Location> locations(const RowGroup& group) const;
  // The number of readings at each inspection.
  std::vector<std::size_t> survey_sizes(const RowGroup& group) const;
  // Sentences that name the error codes that were left out.
  std::vector<std::string> doubts(const RowGroup& group) const {
    return doubted_.reasons(group.rows, all_.origin);
  }
  // The points of the whole table that also have a reading from the other side.
  std::vector<thickness::TwoSided> two_sided() const;

  const Measurements& measurements() const { return all_; }

 private:
  using Column = std::vector<std::optional<double>>;
  using Entries = std::vector<Measurements::Entry>;

  void read_originals(std::optional<std::size_t> column, const std::string& option);
  void convert_to_thickness();
  void name_locations(std::optional<std::size_t> column);
  std::optional<double> scale_of(std::size_t column) const;
  Column lengths(std::size_t column) const;
  double original_at(std::size_t row) const;
  std::vector<Entries> inspections(std::span<const std::size_t> entries) const;

  const Table& table_;
  Measurements all_;
  double scale_ = 1;                // Of the first column of values, to mm.
  std::optional<double> thickest_;  // Known if the values are lengths of thickness.
  Column originals_;                // By row; empty if there are none.
  Column limits_;
  std::vector<std::string> locations_;  // By entry; empty if there are none.
  std::vector<RowGroup> groups_;
  DoubtedValues doubted_;
};

}  // namespace patina
