#include "core/formats/measurements/measurements.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/domain/validation.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/date_survey.h"

namespace patina {
namespace {

DateOrder order_of_header_dates(const Table& table, const MeasurementColumns& columns) {
  if (const auto chosen = date_order_named(table.options().date_order)) return *chosen;
  DateOrderSurvey survey;
  bool matters = false;
  for (const HeaderTime& time : columns.header_times) {
    survey.add(*time.date);
    matters |= time.date->order_matters();
  }
  if (!matters) return DateOrder::ymd;
  if (const std::vector<DateOrder> orders = survey.possible(); orders.size() == 1) return orders[0];
  throw Error("{}: the dates in headers such as {} are ambiguous; give --date-order dmy or mdy",
              table.name(), in_quotes(table.headers()[columns.values[0]]));
}

// The time of each column of values.
Table::Axis axis_of_headers(const Table& table, const MeasurementColumns& columns) {
  Table::Axis axis;
  const HeaderTime& first = columns.header_times[0];
  if (!first.date) {
    for (const HeaderTime& time : columns.header_times) {
      axis.values.emplace_back(time.number *
                               (first.unit ? to_days(*time.unit) / to_days(*first.unit) : 1));
    }
    return axis;
  }
  const auto order = static_cast<std::size_t>(order_of_header_dates(table, columns));
  std::vector<Time> dates;
  for (const HeaderTime& time : columns.header_times) {
    if (!time.date->dates[order]) {
      throw Error("{}: {} is not a date in the order {}", table.name(),
                  in_quotes(table.headers()[columns.values[dates.size()]]), kDateOrders[order]);
    }
    dates.push_back(*time.date->dates[order]);
  }
  axis.origin = std::ranges::min(dates);
  for (const Time date : dates) axis.values.emplace_back(to_days(date - *axis.origin));
  return axis;
}

std::vector<std::optional<double>> values_without_codes(const Table& table, std::size_t column) {
  std::vector<std::optional<double>> values = table.measurements(column);
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (const auto cause = values[row] ? check_for_fault_code(*values[row]) : std::nullopt) {
      table.warn(fmt::format("{}: {}, and was left out", table.where(row), *cause));
      values[row].reset();
    }
  }
  return values;
}

}  // namespace

Measurements read_measurements(const Table& table, const MeasurementSearch& search) {
  if (table.rows() == 0) throw Error("{} has no rows", table.name());
  Measurements all{.columns = find_measurement_columns(table, search), .time_label = "time"};
  const bool across = all.has_column_for_each_time();
  Table::Axis times{std::vector<std::optional<double>>(table.rows(), 0.0)};
  if (across) {
    times = axis_of_headers(table, all.columns);
    all.time_unit = all.columns.header_times[0].unit;
  } else if (const std::optional<std::size_t> time = all.columns.time) {
    times = table.axis(*time);
    all.time_unit = time_unit_of(table.heading(*time));
    all.time_label = table.headers()[*time];
  }
  all.origin = times.origin;
  if (all.origin) {
    all.time_unit = kDay;
    all.time_label = "days";
  }

  for (std::size_t i = 0; i < all.columns.values.size(); ++i) {
    const std::size_t column = all.columns.values[i];
    const std::vector<std::optional<double>> values = values_without_codes(table, column);
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (!values[row] && all.columns.values.size() > 1) continue;
      all.entries.push_back({row, column, times.values[across ? i : row], values[row]});
    }
  }
  if (all.entries.empty()) throw Error("{} has no values", table.name());
  return all;
}

std::vector<std::string> row_names(const Table& table) {
  if (const auto label = label_column(table)) return table.labels(*label);
  if (!time_in_header(table.headers()[0])) return table.labels(0);
  std::vector<std::string> numbers;
  for (std::size_t row = 1; row <= table.rows(); ++row) numbers.push_back(std::to_string(row));
  return numbers;
}

std::string joined_name(const std::string& outer, const std::string& inner) {
  if (outer.empty() || inner.empty() || outer == inner) return outer.empty() ? inner : outer;
  return outer + '/' + inner;
}

}  // namespace patina
