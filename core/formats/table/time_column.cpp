#include "core/formats/table/time_column.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/numeral.h"

namespace patina {
namespace {

// Unix times are told from other numbers by their size, and so are taken from 1973 on.
constexpr double kFirstUnixSecond = 1e8;

bool has_exponent(std::string_view text) {
  return text.find_first_of("eE") != std::string_view::npos;
}

std::optional<double> number_in(std::string_view text) {
  if (double number = 0; parse_plain_number(text, number)) return number;
  const auto numeral = parse_numeral(text);
  return numeral ? std::optional(numeral->value) : std::nullopt;
}

// 20250303, 202503030805 or 20250303080500. As Unix times these would be centuries or decades off.
bool is_compact_date(std::string_view text) {
  return (text.size() == 8 || text.size() == 12 || text.size() == 14) && text.starts_with("20") &&
         std::ranges::all_of(text, is_digit);
}

}  // namespace

TimeColumn::TimeColumn(const Grid& grid, std::size_t column, Remarks& remarks)
    : grid_(&grid), parts_(grid, column), column_(parts_.columns().back()), remarks_(&remarks) {
  const TableOptions& options = grid.options();
  order_ = date_order_named(options.date_order);

  std::optional<Duration> offset;
  for (const std::size_t part : {column_, column, parts_.columns().front()}) {
    const Heading& heading = grid.headings()[part];
    if (!offset) offset = offset_in_header(heading.text);
    if (!offset) offset = offset_in_header(heading.unit_below);
    // A zone's name is less sure than an offset, so --timezone overrides it.
    if (!offset && options.timezone.empty()) offset = zone_name_in_header(heading.text);
  }
  if (!options.timezone.empty()) zone_ = Zone(options.timezone);
  if (offset) zone_ = Zone(*offset);
  if (offset && !options.timezone.empty()) {
    zone_warning_ = "the header gives the offset from UTC, so --timezone was not used";
  } else if (!offset && options.timezone.empty()) {
    zone_warning_ = "the times give no zone, so UTC was assumed; --timezone names another";
  }
}

bool TimeColumn::read_plain(const Row& row, Time& time) const {
  const std::string_view text = row.cell(column_);
  if (text.size() != 20 || text[13] != ':' || text[16] != ':' || text[19] != 'Z') return false;
  if (!last_midnight_ || std::memcmp(text.data(), last_date_.data(), last_date_.size()) != 0)
    return false;
  const auto two_digits = [text](std::size_t at) {
    return is_digit(text[at]) && is_digit(text[at + 1]) ? (text[at] - '0') * 10 + text[at + 1] - '0'
                                                        : 99;
  };
  const int hour = two_digits(11);
  const int minute = two_digits(14);
  const int second = two_digits(17);
  time = *last_midnight_ + hour * kHour + minute * kMinute + second * kSecond;
  return hour < 24 && minute < 60 && second < 60;
}

std::optional<Time> TimeColumn::read(const Row& row) {
  if (const std::string_view text = row.cell(column_); text.ends_with('Z')) {
    if (const auto time = parse_time(text)) {
      text.copy(last_date_.data(), last_date_.size());
      last_midnight_ = parse_time(text.substr(0, last_date_.size() - 1));
      return time;
    }
  }
  const std::optional<Written> written = as_written(row);
  if (!written) return std::nullopt;
  const Time time = written->local ? to_utc(row, written->time) : written->time;
  if (time < kEarliestTime || time >= kLatestTime) throw BadCell("the year is outside 1 to 9999");
  return time;
}

std::optional<TimeColumn::Written> TimeColumn::as_written(const Row& row) {
  const std::string_view text = parts_.text_of(row, joined_);
  if (is_missing(text)) return std::nullopt;
  if (const auto number = number_in(text); number && !is_compact_date(text)) {
    return from_number(row, text, *number);
  }

  const std::optional<Stamp> stamp = parse_stamp(text);
  if (const auto month = stamp || !takes_months_ ? std::nullopt : parse_month(text)) {
    return Written{*month};
  }
  if (!stamp) throw BadCell("{} is not a date and time", in_quotes(text));
  if (!order_ && stamp->order_matters()) order_ = survey_order(row, text);
  const auto order = static_cast<std::size_t>(order_.value_or(DateOrder::ymd));
  if (!stamp->dates[order]) {
    throw BadCell("{} is not a date in the order {}", in_quotes(text), kDateOrders[order]);
  }
  const ClockTime clock = stamp->clock.value_or(ClockTime{});
  return Written{*stamp->dates[order] + clock.since_midnight - clock.offset.value_or(Duration()),
                 !clock.offset};
}

TimeColumn::Written TimeColumn::from_number(const Row& row, std::string_view text, double number) {
  if (!serials_ && (number < kFirstUnixSecond || has_exponent(text))) survey_numbers(row);
  if (is_serial(number) && *serials_) {
    const int decimals = has_exponent(text) ? decimals_of(text) - 4 : decimals_of(text);
    return {from_serial(number, decimals, grid_->counts_days_from_1904()), true};
  }
  const auto time = number >= kFirstUnixSecond ? from_unix_count(number) : std::nullopt;
  if (!time) throw BadCell("{} is not a date, nor a Unix time after 1973", in_quotes(text));
  return {*time};
}

void TimeColumn::survey_numbers(const Row& row) {
  std::size_t all = 0;
  std::size_t serials = 0;
  std::size_t small = 0;
  std::size_t rounded = 0;
  grid_->scan([&](const Row& each) {
    const std::string_view text = trim_cell(each.cell(column_));
    all += is_missing(text) ? 0 : 1;
    const auto number = number_in(text);
    if (!number) return true;
    if (*number < kFirstUnixSecond) {
      ++(is_serial(*number) ? serials : small);
    } else if (has_exponent(text) && decimals_of(text) <= 5 && !each.is_typed(column_)) {
      ++rounded;
    }
    return true;
  });

  // A count of seconds or hours passes through the serials' range too.
  const std::string unit = to_lower(grid_->headings()[column_].unit);
  const bool elapsed = unit == "s" || unit == "sec" || unit == "ms" || unit == "min" || unit == "h";
  serials_ = !elapsed && serials > 10 * small;
  if (!*serials_ && 2 * (serials + small) > all) {
    throw Error(
        "{}: {} is a plain number, not a date; if another column has the dates, name it "
        "with --column",
        place(row), in_quotes(row.cell(column_)));
  }
  if (rounded == all && all > 1) {
    throw Error(
        "{}: a spreadsheet has rounded the times, as in {}; save them with all their digits",
        place(row), in_quotes(row.cell(column_)));
  }
  if (*serials_) {
    remarks_->notes.push_back(fmt::format("read times as spreadsheet days, counted from {}",
                                          grid_->counts_days_from_1904() ? 1904 : 1900));
  }
}

DateOrder TimeColumn::survey_order(const Row& row, std::string_view text) const {
  DateOrderSurvey survey;
  std::string joined;
  grid_->scan([&](const Row& each) {
    if (const auto stamp = parse_stamp(parts_.text_of(each, joined))) survey.add(*stamp);
    return true;
  });

  const std::vector<DateOrder> orders = survey.possible();
  if (orders.empty()) {
    throw Error(
        "{}: dates such as {} do not all have one order of day and month; correct them, or use "
        "--date-order to keep only those in one order",
        place(row), in_quotes(text));
  }
  if (orders.size() == 1) {
    remarks_->notes.push_back(fmt::format("read dates as {}, which fits the whole column",
                                          kDateOrders[static_cast<std::size_t>(orders[0])]));
    return orders[0];
  }
  if (survey.custom_says_day_first()) {
    remarks_->warn(fmt::format("{}: read dates such as {} day first; --date-order overrides this",
                               place(row), in_quotes(text)));
    return DateOrder::dmy;
  }
  std::vector<std::string> choices;
  choices.reserve(orders.size());
  for (const DateOrder order : orders) {
    const auto index = static_cast<std::size_t>(order);
    const Time date = parse_stamp(text)->dates[index].value_or(Time());
    choices.push_back(fmt::format("{} for {}", kDateOrders[index], format_date(date)));
  }
  throw Error("{}: {} is ambiguous, and no other date shows the order; give --date-order {}",
              place(row), in_quotes(text), join(choices, ", or "));
}

Time TimeColumn::to_utc(const Row& row, Time local) {
  if (!zone_warning_.empty()) {
    remarks_->warn(fmt::format("{}: {}", grid_->name(), std::exchange(zone_warning_, {})));
  }
  const Zone::Instants instants = zone_.instants(local);
  if (!instants.exist) {
    throw BadCell(
        "{} was skipped when clocks in {} went forward; if the logger ignores summer time, give "
        "its offset to --timezone",
        in_quotes(parts_.text_of(row, joined_)), grid_->options().timezone);
  }
  if (instants.first == instants.second) return instants.first;

  if (!repeated_hours_) survey_repeated_hours();
  const std::optional<bool> second = repeated_hours_->is_second_pass(row.line);
  if (!second && !std::exchange(warned_of_repeated_hour_, true)) {
    remarks_->warn(
        fmt::format("{}: {} came twice when clocks went back, and the order of the rows does not "
                    "show which is meant; such times were taken as the first",
                    place(row), in_quotes(parts_.text_of(row, joined_))));
  }
  return second.value_or(false) ? instants.second : instants.first;
}

void TimeColumn::survey_repeated_hours() {
  RepeatedHourSurvey survey;
  grid_->scan([&](const Row& row) {
    std::optional<Written> written;
    try {
      written = as_written(row);
    } catch (const BadCell&) {
      return true;  // It is reported when its turn comes.
    }
    if (written && written->local) {
      const Zone::Instants instants = zone_.instants(written->time);
      survey.add(row.line, written->time, instants.first != instants.second);
    }
    return true;
  });
  survey.finish();
  repeated_hours_ = std::move(survey);
}

std::string TimeColumn::place(const Row& row) const {
  const Heading& heading = grid_->headings()[parts_.columns().front()];
  return fmt::format("{}: {}", grid_->where(row.line), printable(heading.text));
}

}  // namespace patina
