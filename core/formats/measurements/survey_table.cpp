#include "core/formats/measurements/survey_table.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/measurements/lengths.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/vocabulary.h"

namespace patina {
namespace {

// Dated readings with no longer a pause between them are one survey.
constexpr double kLongestPauseDays = 0.5;

// An original thickness or a limit lies between these multiples of the thickest reading. They are
// less than 25.4 apart, so a number cannot fit both as inches and as mm.
constexpr double kLeastWallShare = 0.1;
constexpr double kMostWallShare = 2;

// The column called `name`, or else the only one whose header mentions it.
std::optional<std::size_t> column_mentioning(const Table& table, std::string_view name) {
  if (const auto column = table.find(name); column || table.is_chosen(name)) return column;
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.headers().size(); ++column) {
    const std::string& header = table.headers()[column];
    // "% of nominal" is a reading, and "Retirement year" is a result.
    if (table.content(column) == Table::Content::numbers &&
        mentions_term(header, terms_for(name)) && header.find('%') == std::string::npos &&
        !mentions_elapsed_time(table.heading(column)) &&
        !mentions_term(header, "diameter size od bore")) {
      columns.push_back(column);
    }
  }
  return columns.size() == 1 ? std::optional(columns[0]) : std::nullopt;
}

bool holds_depths(const Table& table, std::size_t column) {
  if (table.is_chosen("depth") || table.is_chosen("thickness")) return table.is_chosen("depth");
  const std::string& header = table.headers()[column];
  if (mentions_term(header, terms_for("depth"))) return true;
  const bool says_remaining = mentions_term(header, terms_for("remaining"));
  if (!says_remaining &&
      (says_percent(length_unit_of(table, column)) || mentions_term(header, terms_for("damage")))) {
    throw Error(
        "{0}: {1} could be what is lost or what remains; give --column depth={2} or --column "
        "thickness={2}",
        table.name(), in_quotes(header), column + 1);
  }
  return false;
}

}  // namespace

SurveyTable::SurveyTable(const Table& table, const std::string& by, const std::string& original,
                         bool screen)
    : table_(table) {
  const auto originals = column_mentioning(table, "original");
  const auto limits = column_mentioning(table, "limit");
  const auto locations = table.find("location");
  MeasurementSearch search{
      .by = by, .meanings = {{"thickness"}, {"depth"}, {"value"}}, .is_survey = true};
  for (const auto& column : {originals, limits, locations, table.find("other_side")}) {
    if (column) search.taken.push_back(*column);
  }
  all_ = read_measurements(table, search);
  const std::vector<std::string> labels = row_labels(table, by);
  std::vector<std::string> names;
  names.reserve(all_.entries.size());
  for (const Measurements::Entry& entry : all_.entries) names.push_back(labels[entry.row]);
  groups_ = group_by_name(names);
  if (screen) {
    for (const RowGroup& group : groups_) doubted_.remove_codes(all_, group.rows);
    doubted_.warn(table);
  }

  scale_ = scale_of(all_.columns.values[0]).value_or(1);
  read_originals(originals, original);
  if (limits) limits_ = lengths(*limits);
  convert_to_thickness();
  name_locations(locations);
}

void SurveyTable::read_originals(std::optional<std::size_t> column, const std::string& option) {
  const std::size_t first = all_.columns.values[0];
  if (!holds_depths(table_, first) && !says_percent(length_unit_of(table_, first))) {
    for (const Measurements::Entry& entry : all_.entries) {
      if (entry.value && entry.column == first)
        thickest_ = std::max(thickest_, {*entry.value * scale_});
    }
  }
  if (const auto original = wall_option("--original", option)) {
    originals_.assign(table_.rows(), original);
  } else if (column) {
    originals_ = lengths(*column);
  }
}

void SurveyTable::convert_to_thickness() {
  for (const std::size_t column : all_.columns.values) {
    const bool depths = holds_depths(table_, column);
    const bool percent = says_percent(length_unit_of(table_, column));
    const double scale = scale_of(column).value_or(scale_);
    for (auto& [row, from, time, value] : all_.entries) {
      if (from != column || !value) continue;
      if (*value < 0 && !depths) {
        throw Error("{}: {}: a thickness cannot be negative", table_.where(row),
                    printable(table_.headers()[column]));
      }
      *value *= percent ? original_at(row) / 100 : scale;
      if (depths) value = original_at(row) - *value;
      if (*value < 0) {
        throw Error("{}: {}: the depth is more than the original thickness, {:g} mm",
                    table_.where(row), printable(table_.headers()[column]), original_at(row));
      }
    }
  }
}

void SurveyTable::name_locations(std::optional<std::size_t> column) {
  if (!column && !all_.has_column_for_each_time() && !all_.has_column_for_each_specimen()) return;
  std::vector<std::string> by_row;
  if (column) by_row = table_.labels(*column);
  if (!column && all_.has_column_for_each_time()) by_row = row_names(table_);
  for (const Measurements::Entry& entry : all_.entries) {
    locations_.push_back(by_row.empty() ? table_.heading(entry.column).name : by_row[entry.row]);
  }
}

std::optional<double> SurveyTable::wall_option(std::string_view option,
                                               std::string_view text) const {
  const std::optional<double> length = parse_length(option, text);
  if (!parse_number(text) || scale_ == 1) return length;
  const auto fits = [this](double millimetres) {
    return thickest_ && millimetres >= kLeastWallShare * *thickest_ &&
           millimetres <= kMostWallShare * *thickest_;
  };
  if (fits(*length)) return length;
  const std::string unit = length_unit_of(table_, all_.columns.values[0]);
  if (!fits(*length * scale_)) {
    throw UsageError("the table is in {2}, so {0} needs a unit: {1}mm or {1}{2}", option, text,
                     unit);
  }
  table_.warn(fmt::format("took {} {} in the table's unit ({}): {:g} mm", option, text, unit,
                          *length * scale_));
  return *length * scale_;
}

// Nothing for a column that names no length.
std::optional<double> SurveyTable::scale_of(std::size_t column) const {
  const std::string unit =
      table_.chosen_unit("value") && std::ranges::count(all_.columns.values, column) > 0
          ? *table_.chosen_unit("value")
          : length_unit_of(table_, column);
  if (unit.empty() || says_percent(unit)) return std::nullopt;
  if (const auto scale = millimetres_in(unit)) return scale;
  throw Error("{}: \"{}\" is not a unit of thickness; give --unit value=mm or --unit value=in",
              printable(table_.headers()[column]), printable(unit));
}

// A column that names no unit has that of the values.
SurveyTable::Column SurveyTable::lengths(std::size_t column) const {
  const double scale = scale_of(column).value_or(scale_);
  Column result = table_.measurements(column);
  for (std::size_t row = 0; row < result.size(); ++row) {
    if (!result[row]) continue;
    if (*result[row] < 0) {
      throw Error("{}: {}: a thickness cannot be negative", table_.where(row),
                  printable(table_.headers()[column]));
    }
    *result[row] *= scale;
  }
  return result;
}

double SurveyTable::original_at(std::size_t row) const {
  if (!has_originals()) {
    throw UsageError(
        "the original thickness is needed: give --original MM, or a column of that name");
  }
  if (!originals_[row]) throw Error("{}: the reading has no original thickness", table_.where(row));
  return *originals_[row];
}

// The entries that have a value, by inspection and in order of time.
std::vector<SurveyTable::Entries> SurveyTable::inspections(
    std::span<const std::size_t> entries) const {
  Entries read;
  for (const std::size_t index : entries) {
    const Measurements::Entry& entry = all_.entries[index];
    if (!entry.value) continue;
    if (!entry.time) throw Error("{}: the reading has no time", table_.where(entry.row));
    read.push_back(entry);
  }
  std::ranges::stable_sort(read, {}, &Measurements::Entry::time);
  const double pause = all_.origin ? kLongestPauseDays : 0;
  std::vector<Entries> result;
  for (const Measurements::Entry& entry : read) {
    if (result.empty() || *entry.time - *result.back().back().time > pause) result.emplace_back();
    result.back().push_back(entry);
  }
  return result;
}

std::vector<std::size_t> SurveyTable::survey_sizes(const RowGroup& group) const {
  std::vector<std::size_t> sizes;
  for (const Entries& inspection : inspections(group.rows)) sizes.push_back(inspection.size());
  return sizes;
}

bool SurveyTable::is_one_plate(const RowGroup& group) const {
  return has_originals() &&
         std::ranges::all_of(inspections(group.rows), [this](const Entries& all) {
           return std::ranges::all_of(all, [&](const Measurements::Entry& entry) {
             return originals_[entry.row] && originals_[entry.row] == originals_[all[0].row];
           });
         });
}

std::vector<thickness::DatedSample> SurveyTable::surveys(const RowGroup& group,
                                                         double noise) const {
  std::vector<thickness::DatedSample> result;
  for (const Entries& inspection : inspections(group.rows)) {
    const double original = original_at(inspection[0].row);
    std::vector<double> readings;
    for (const Measurements::Entry& entry : inspection) {
      readings.push_back(*entry.value);
      if (original_at(entry.row) == original) continue;
      throw Error(
          "{}: the original thickness changes within a survey; for several plates, give "
          "--by HEADER",
          table_.where(entry.row));
    }
    result.push_back({*inspection.back().time, thickness::summarize(original, readings, noise)});
  }
  return result;
}

std::vector<SurveyTable::Location> SurveyTable::locations(const RowGroup& group) const {
  std::vector<std::string> names;
  names.reserve(group.rows.size());
  for (const std::size_t entry : group.rows)
    names.push_back(has_locations() ? locations_[entry] : "");
  std::vector<Location> result;
  for (auto& [name, entries] : group_by_name(names)) {
    for (std::size_t& entry : entries) entry = group.rows[entry];
    Location location{name};
    for (const Entries& inspection : inspections(entries)) {
      const auto thinnest = std::ranges::min(inspection, {}, &Measurements::Entry::value);
      location.readings.push_back({*inspection.back().time, *thinnest.value});
      if (!limits_.empty() && limits_[thinnest.row]) location.limit = limits_[thinnest.row];
    }
    if (!location.readings.empty()) result.push_back(std::move(location));
  }
  return result;
}

std::vector<thickness::TwoSided> SurveyTable::two_sided() const {
  const Column others = lengths(table_.require("other_side"));
  std::vector<thickness::TwoSided> points;
  for (const auto& [row, column, time, value] : all_.entries) {
    if (value && others[row])
      points.push_back({original_at(row) - *value, original_at(row) - *others[row]});
  }
  return points;
}

}  // namespace patina
