#include "core/formats/measurements/scan_table.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/screening/codes.h"
#include "core/methods/screening/series.h"

namespace patina {
namespace {

// A coordinate that was rounded for print may lie this many spacings off its line.
constexpr double kRoundingAllowed = 0.1;

// A coordinate's header may add a unit, as x_km does.
std::size_t coordinate_column(const Table& table, const std::string& name) {
  if (const auto column = table.find(name)) return *column;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < table.headers().size(); ++column) {
    const std::string header = to_lower(table.headers()[column]);
    if (header.starts_with(name + '_') || header.starts_with(name + ' ')) alike.push_back(column);
  }
  return alike.size() == 1 ? alike[0] : table.require(name);
}

struct GridLines {
  double first = 0;
  double spacing = 1;
  int count = 1;
  bool even = true;
};

// Up to half of the lines may have no row at all.
GridLines lines_through(const std::vector<std::optional<double>>& column,
                        std::span<const std::size_t> rows) {
  std::vector<double> places;
  for (const std::size_t row : rows) places.push_back(*column[row]);
  std::ranges::sort(places);
  const double span = places.back() - places.front();
  const auto coincide = [span](double left, double right) { return right - left <= 1e-6 * span; };
  places.erase(std::unique(places.begin(), places.end(), coincide), places.end());
  if (places.size() == 1) return {.first = places[0], .even = std::isfinite(span)};

  double least = span;
  for (std::size_t i = 1; i < places.size(); ++i)
    least = std::min(least, places[i] - places[i - 1]);
  double steps = 0;
  for (std::size_t i = 1; i < places.size(); ++i) {
    steps += std::round((places[i] - places[i - 1]) / least);
  }
  GridLines lines{places[0], span / steps, static_cast<int>(steps) + 1};
  lines.even = 2 * places.size() > static_cast<std::size_t>(steps) &&
               std::ranges::all_of(places, [&](double place) {
                 return std::abs(std::remainder((place - lines.first) / lines.spacing, 1)) <=
                        kRoundingAllowed;
               });
  return lines;
}

surface::Grid grid_through(const GridLines& x, const GridLines& y) {
  return {x.count, y.count, x.spacing, y.spacing, x.first, y.first};
}

std::string describe(const surface::Grid& grid) {
  return fmt::format("{} × {} cells from ({:g}, {:g}) to ({:g}, {:g})", grid.width, grid.height,
                     grid.x(0), grid.y(0), grid.x(grid.width - 1), grid.y(grid.height - 1));
}

bool is_known(double value) {
  return !std::isnan(value);
}

// Each cell's value, if no cell's ever changes.
std::optional<surface::Field> fixed_covariate(const surface::Scans& scans, std::size_t index) {
  surface::Field fixed(scans.grid.cells(), NAN);
  for (const surface::Frame& frame : scans.frames) {
    for (std::size_t cell = 0; cell < fixed.size(); ++cell) {
      const double value = frame.covariates[index][cell];
      if (!is_known(value)) continue;
      if (is_known(fixed[cell]) && value != fixed[cell]) return std::nullopt;
      fixed[cell] = value;
    }
  }
  return fixed;
}

// A cell with no row has no covariates either. They come from the same cell of other scans if they
// are fixed, and else from its neighbours.
void fill_covariate(surface::Scans& scans, std::size_t index) {
  const std::optional<surface::Field> fixed = fixed_covariate(scans, index);
  for (surface::Frame& frame : scans.frames) {
    surface::Field& field = frame.covariates[index];
    if (fixed) field = *fixed;
    surface::fill_from_neighbours(scans.grid, field);
  }
}

}  // namespace

ScanTable::ScanTable(const Table& table, std::span<const std::string> ignored) : table_(table) {
  std::vector taken = {table.require("time"), coordinate_column(table, "x"),
                       coordinate_column(table, "y")};
  for (const std::string& header : ignored) taken.push_back(table.require(header));
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < table.headers().size(); ++column) {
    const bool named = !table.headers()[column].empty();
    if (named && std::ranges::find(taken, column) == taken.end()) others.push_back(column);
  }
  const std::size_t value =
      others.size() == 1 && !table.find("value") ? others[0] : table.require("value");
  std::erase(others, value);

  times_ = table.axis(taken[0]);
  xs_ = table.numbers(taken[1]);
  ys_ = table.numbers(taken[2]);
  values_ = table.numbers(value);
  for (const std::size_t column : others) read_covariate(column);
}

void ScanTable::read_covariate(std::size_t column) {
  const std::string& header = table_.headers()[column];
  const auto looks_numeric = [](const std::string& text) {
    return !text.empty() && text.find_first_not_of("0123456789+-.,eE ") == std::string::npos;
  };
  if (std::ranges::none_of(table_.texts(column), looks_numeric)) {
    warnings_.push_back(
        fmt::format("{} holds no numbers, so it is not used as a covariate", printable(header)));
    return;
  }
  Column numbers;
  try {
    numbers = table_.numbers(column);
  } catch (const Error& error) {
    throw Error("{}. Other columns are covariates: leave one out with --ignore HEADER",
                error.what());
  }
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    if (numbers[row] || !values_[row]) continue;
    warnings_.push_back(fmt::format("{}: {} is empty; such cells are filled in from the others",
                                    table_.where(row), printable(header)));
    break;
  }
  covariates_.push_back(std::move(numbers));
  covariate_names_.push_back(header);
}

void ScanTable::remove_codes() {
  std::map<std::optional<double>, Column> by_time;
  for (std::size_t row = 0; row < values_.size(); ++row) {
    by_time[times_.values[row]].push_back(values_[row]);
  }
  std::map<std::optional<double>, double> typical;
  for (const auto& [time, values] : by_time) typical[time] = screening::typical_size(values);
  for (std::size_t row = 0; row < values_.size(); ++row) {
    const std::optional<double> time = times_.values[row];
    if (!values_[row] || !screening::is_error_code_among(*values_[row], typical[time])) continue;
    doubted_.add(row, {row, time, *values_[row]});
    values_[row].reset();
  }
  doubted_.warn(table_);
}

std::vector<ScanTable::Rows> ScanTable::rows_of_each_scan(std::span<const std::size_t> rows) const {
  std::map<double, Rows> by_time;
  for (const std::size_t row : rows) {
    if (times_.values[row] && xs_[row] && ys_[row]) {
      by_time[*times_.values[row]].push_back(row);
    } else if (values_[row]) {
      throw Error("{}: a value needs its time, x and y", table_.where(row));
    }
  }
  if (by_time.empty()) throw Error("{}: no row has a time, x and y", table_.where(rows.front()));
  std::vector<Rows> scans;
  scans.reserve(by_time.size());
  for (auto& [time, scan] : by_time) scans.push_back(std::move(scan));
  return scans;
}

// Absent rows are missing cells, unless those present make up a whole grid of their own.
void ScanTable::check_same_grid(const Rows& scan, const surface::Grid& grid) const {
  const GridLines x = lines_through(xs_, scan);
  const GridLines y = lines_through(ys_, scan);
  const surface::Grid own = grid_through(x, y);
  if (x.even && y.even && own.cells() == scan.size() && own.cells() != grid.cells()) {
    throw Error(
        "{}: the grid changes: this scan has {}, and the scans together span {}. Fit each grid by "
        "itself, or give unmeasured cells a row with an empty value",
        table_.where(scan.front()), describe(own), describe(grid));
  }
}

surface::Frame ScanTable::frame_of(const Rows& scan, const surface::Grid& grid) const {
  const surface::Field unknown(grid.cells(), NAN);
  surface::Frame frame{*times_.values[scan.front()], unknown, {covariates_.size(), unknown}};
  for (const std::size_t row : scan) {
    const auto cell =
        static_cast<std::size_t>(std::lround((*ys_[row] - grid.first_y) / grid.dy) * grid.width +
                                 std::lround((*xs_[row] - grid.first_x) / grid.dx));
    if (values_[row] && is_known(frame.values[cell]) && frame.values[cell] != *values_[row]) {
      throw Error(
          "{}: a second, different value for the cell at ({:g}, {:g}) in one scan; if the table "
          "holds several surfaces, give --by HEADER",
          table_.where(row), *xs_[row], *ys_[row]);
    }
    frame.values[cell] = values_[row].value_or(frame.values[cell]);
    for (std::size_t i = 0; i < covariates_.size(); ++i) {
      frame.covariates[i][cell] = covariates_[i][row].value_or(frame.covariates[i][cell]);
    }
  }
  return frame;
}

surface::Scans ScanTable::scans(std::span<const std::size_t> rows) const {
  const std::vector<Rows> each = rows_of_each_scan(rows);
  Rows all;
  for (const Rows& scan : each) all.insert(all.end(), scan.begin(), scan.end());
  const GridLines x = lines_through(xs_, all);
  const GridLines y = lines_through(ys_, all);
  if (!x.even || !y.even) {
    throw Error(
        "{}: the values of {} are not evenly spaced: either the grid changes between scans, or it "
        "is not regular",
        table_.where(all.front()), x.even ? 'y' : 'x');
  }

  surface::Scans result{.grid = grid_through(x, y)};
  const std::string fault = surface::fault_of_size(result.grid, each.size(), covariates_.size());
  if (!fault.empty()) throw Error("{}: {}", table_.where(all.front()), fault);
  for (const Rows& scan : each) {
    check_same_grid(scan, result.grid);
    result.frames.push_back(frame_of(scan, result.grid));
  }
  for (std::size_t i = 0; i < covariates_.size(); ++i) fill_covariate(result, i);
  return result;
}

}  // namespace patina
