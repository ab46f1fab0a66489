#include "core/formats/table/time_parts.h"

#include <algorithm>
#include <charconv>
#include <functional>

#include <fmt/core.h>

#include "core/base/words.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/pairings.h"
#include "core/formats/table/stamp.h"

namespace patina {
namespace {

using ClockForm = TimeParts::ClockForm;

// A part of a date has a singular header. "Days" and "Hours" count time that has passed.
struct DatePartColumn {
  std::string_view terms;
  int lowest = 0;
  int highest = 0;
};
constexpr DatePartColumn kYearPart = {"year yr yyyy jahr annee an ano anno", 1900, 2200};
constexpr DatePartColumn kMonthPart = {"month mon mo mm monat mois mes mese", 1, 12};
constexpr DatePartColumn kDayPart = {"day dd dy tag jour dia giorno", 1, 31};
constexpr DatePartColumn kHourPart = {"hour hr hh hhmm stunde uhrzeit heure hora ora", 0, 24};
constexpr DatePartColumn kMinutePart = {"minute min mi mn mm minuto", 0, 59};

// A column's form is judged on this many of its first rows.
constexpr int kJudgedRows = 200;

// Whether most of the column's first cells pass `test`.
bool mostly(const Grid& grid, std::size_t column, const std::function<bool(std::string_view)>& test,
            double share = 0.5) {
  int seen = 0;
  int passed = 0;
  int rows = 0;
  grid.scan([&](const Row& row) {
    const std::string_view cell = trim_cell(row.cell(column));
    if (!is_missing(cell)) {
      ++seen;
      passed += test(cell) ? 1 : 0;
    }
    return seen < kJudgedRows && ++rows < 5 * kJudgedRows;
  });
  return passed > share * seen;
}

// A column of small numbers fits a part by chance, so nearly all of its cells must.
constexpr double kNearlyAll = 0.9;

std::string_view leading_digits(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789"));
}

// The whole number that `text` starts with, if only a zone or ".0" follows it.
std::optional<int> whole_number(std::string_view text) {
  const std::string_view digits = leading_digits(text);
  const std::string_view rest = trim_cell(text.substr(digits.size()));
  if (digits.empty() || digits.size() > 4) return std::nullopt;
  if (!rest.empty() && rest != ".0" && !parse_offset(rest)) return std::nullopt;
  int value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

// "Hour ending" and "Source year" are parts. "Hour of year" and "Rain last hour" are not.
bool is_headed_as(const Heading& heading, const DatePartColumn& part) {
  const std::vector<std::string> words = plain_words(heading.name);
  if (words.empty()) return false;
  const bool ends_in_year = words.size() == 2 && is_term(words[1], kYearPart.terms);
  if (&part == &kYearPart && ends_in_year) return true;
  return is_term(words[0], part.terms) &&
         (words.size() == 1 || !is_term(words.back(), kYearPart.terms));
}

bool holds_part(const Grid& grid, std::size_t column, const DatePartColumn& part) {
  const auto fits = [&part](std::string_view cell) {
    if (const auto value = whole_number(cell))
      return *value >= part.lowest && *value <= part.highest;
    return &part == &kMonthPart && parse_month(fmt::format("{} 2000", cell));
  };
  return is_headed_as(grid.headings()[column], part) && mostly(grid, column, fits, kNearlyAll);
}

std::optional<std::size_t> find_part(const Grid& grid, const DatePartColumn& part,
                                     std::size_t from = 0) {
  for (std::size_t column = from; column < grid.headings().size(); ++column) {
    if (holds_part(grid, column, part)) return column;
  }
  return std::nullopt;
}

// The year, the month and perhaps the day; or nothing.
std::vector<std::size_t> find_calendar(const Grid& grid) {
  const auto year = find_part(grid, kYearPart);
  const auto month = year ? find_part(grid, kMonthPart) : std::nullopt;
  if (!month) return {};
  if (const auto day = find_part(grid, kDayPart)) return {*year, *month, *day};
  return {*year, *month};
}

bool is_four_digit_clock(std::string_view cell) {
  const std::optional<int> value = whole_number(cell);
  return value && *value <= 2400 && *value % 100 < 60;
}

// A count of hours never starts with a zero or names a zone.
bool is_surely_clock(std::string_view cell) {
  return leading_digits(cell).size() == 4 && (cell[0] == '0' || is_letter(cell.back()));
}

std::optional<ClockForm> numeric_clock_form(const Grid& grid, std::size_t column) {
  const Heading& heading = grid.headings()[column];
  const bool hour = is_headed_as(heading, kHourPart);
  if (!hour && !names_term(heading.name, "time zeit")) return std::nullopt;
  if (!mostly(grid, column, is_four_digit_clock, kNearlyAll)) return std::nullopt;
  if (mostly(grid, column, is_surely_clock, 0)) return ClockForm::four_digits;
  if (!hour) return std::nullopt;
  if (holds_part(grid, column, kHourPart)) return ClockForm::hours;
  const auto on_five_minutes = [](std::string_view cell) {
    return whole_number(cell).value_or(1) % 5 == 0;
  };
  return mostly(grid, column, on_five_minutes, kNearlyAll) ? std::optional(ClockForm::four_digits)
                                                           : std::nullopt;
}

bool holds_clock_times(const Grid& grid, std::size_t column) {
  return mostly(grid, column,
                [](std::string_view cell) { return parse_clock_time(cell).has_value(); });
}

bool holds_dates_alone(const Grid& grid, std::size_t column) {
  return mostly(grid, column, [](std::string_view cell) {
    const auto stamp = parse_stamp(cell);
    return stamp && (!stamp->clock || stamp->clock->since_midnight == Duration());
  });
}

std::vector<std::size_t> columns_of_dates(const Grid& grid) {
  std::vector<std::size_t> dates;
  for (std::size_t column = 0; column < grid.headings().size(); ++column) {
    if (holds_dates_alone(grid, column)) dates.push_back(column);
  }
  return dates;
}

}  // namespace

TimeParts::TimeParts(const Grid& grid, std::size_t column) : date_{column} {
  const auto named = paired_with("date", pairings(grid.options().columns, "--column"));
  const std::size_t date = named && !named->empty() ? grid.column_called(*named) : column;
  const std::optional<ClockForm> numeric = numeric_clock_form(grid, column);
  if (date != column || numeric || holds_clock_times(grid, column)) {
    clock_ = column;
    form_ = numeric.value_or(ClockForm::with_colon);
    date_ = {date};
    if (date == column) find_date_for(grid, column);
  } else if (auto calendar = find_calendar(grid); std::ranges::count(calendar, column) > 0) {
    date_ = std::move(calendar);
    if (date_.size() == 3) find_clock(grid);
  } else if (holds_dates_alone(grid, column)) {
    find_clock(grid);
  }
  if (form_ == ClockForm::hours) minute_ = find_part(grid, kMinutePart, *clock_ + 1);
  if (minute_ && *minute_ != *clock_ + 1) minute_.reset();  // "Min" further on is a minimum.
}

std::optional<std::size_t> TimeParts::find_year(const Grid& grid) {
  const std::vector<std::size_t> calendar = find_calendar(grid);
  return calendar.size() == 3 ? std::optional(calendar[0]) : std::nullopt;
}

bool TimeParts::is_part(const Grid& grid, std::size_t column) {
  const std::vector<std::size_t> calendar = find_calendar(grid);
  return std::ranges::count(calendar, column) > 0 ||
         (numeric_clock_form(grid, column) &&
          (calendar.size() == 3 || !columns_of_dates(grid).empty()));
}

void TimeParts::find_date_for(const Grid& grid, std::size_t clock) {
  date_ = columns_of_dates(grid);
  if (date_.size() > 1) grid.refuse_choice("date", date_);
  if (date_.empty() && find_year(grid)) date_ = find_calendar(grid);
  if (date_.empty()) {
    throw Error(
        "{}: {} holds times of day without dates; name the column of dates with --column "
        "date=HEADER",
        grid.name(), in_quotes(grid.headings()[clock].text));
  }
}

void TimeParts::find_clock(const Grid& grid) {
  const std::size_t next = std::ranges::max(date_) + 1;
  if (next < grid.headings().size() && holds_clock_times(grid, next)) clock_ = next;
  for (std::size_t column = 0; !clock_ && column < grid.headings().size(); ++column) {
    const std::optional<ClockForm> form = numeric_clock_form(grid, column);
    form_ = form.value_or(ClockForm::with_colon);
    if (form ||
        (is_headed_as(grid.headings()[column], kHourPart) && holds_clock_times(grid, column))) {
      clock_ = column;
    }
  }
}

std::vector<std::size_t> TimeParts::columns() const {
  std::vector<std::size_t> all = date_;
  if (clock_) all.push_back(*clock_);
  if (minute_) all.push_back(*minute_);
  return all;
}

std::string_view TimeParts::text_of(const Row& row, std::string& joined) const {
  const std::string_view last = trim_cell(row.cell(clock_.value_or(date_.back())));
  if ((!clock_ && date_.size() == 1) || is_missing(last)) return last;
  joined.clear();
  for (const std::size_t column : date_) {
    std::string_view part = trim_cell(row.cell(column));
    for (const std::string_view nothing : {" 00:00:00", "T00:00:00", " 00:00", " 0:00", ".0"}) {
      if (part.ends_with(nothing)) part.remove_suffix(nothing.size());
    }
    joined.append(column == date_[0] ? "" : "-").append(part);
  }
  if (date_.size() == 2) joined += "-1";
  if (clock_) append_clock(row, joined);
  return joined;
}

void TimeParts::append_clock(const Row& row, std::string& joined) const {
  const std::string_view cell = trim_cell(row.cell(*clock_));
  const std::optional<int> number = whole_number(cell);
  joined += ' ';
  if (form_ == ClockForm::with_colon || !number) {
    joined += cell;
    return;
  }
  // A minute that is no number becomes -1, which makes the time a bad one.
  const int minute = minute_ ? whole_number(trim_cell(row.cell(*minute_))).value_or(-1) : 0;
  joined += form_ == ClockForm::hours ? fmt::format("{}:{:02}", *number, minute)
                                      : fmt::format("{}:{:02}", *number / 100, *number % 100);
  if (!cell.ends_with(".0")) joined += cell.substr(leading_digits(cell).size());
}

}  // namespace patina
