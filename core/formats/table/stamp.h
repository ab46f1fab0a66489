#pragma once

// Dates and clock times as they are written, before the column settles what they mean.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/time.h"

namespace patina {

enum class DateOrder : std::uint8_t { dmy, mdy, ymd };
inline constexpr std::array<std::string_view, 3> kDateOrders = {"dmy", "mdy", "ymd"};
std::optional<DateOrder> date_order_named(std::string_view name);

struct ClockTime {
  Duration since_midnight{};
  std::optional<Duration> offset;  // East of UTC.
};

struct Stamp {
  // By DateOrder: its midnight, if read so it is a date. All are equal where the form leaves no
  // doubt, as when it starts with a four-digit year or names its month.
  std::array<std::optional<Time>, 3> dates;
  std::optional<ClockTime> clock;
  bool dotted = false;  // Like 08.04.2021.

  bool order_matters() const { return dates[0] != dates[1] || dates[0] != dates[2]; }
};

std::optional<Stamp> parse_stamp(std::string_view text);
std::optional<ClockTime> parse_clock_time(std::string_view text);
// "Z", "UTC", "+02:00", "GMT-5".
std::optional<Duration> parse_offset(std::string_view text);
// The offset that a header such as "Date Time, GMT+02:00" holds.
std::optional<Duration> offset_in_header(std::string_view header);
// The offset that a header such as "Date-Time (EDT)" names.
std::optional<Duration> zone_name_in_header(std::string_view header);
// The first day of "2018-05", "05/2018" or "May 2018".
std::optional<Time> parse_month(std::string_view text);

// Whether a number can be the year of an inspection.
inline bool is_year(double number) {
  return number >= 1900 && number <= 2100 && number == static_cast<int>(number);
}
// Whether a number can be a spreadsheet's count of days: those from 1954 to 2119 are taken.
constexpr bool is_serial(double number) {
  return number >= 20'000 && number <= 80'000;
}

// A spreadsheet's count of days, written to `decimals` places: the roundest time that it can be.
Time from_serial(double days, int decimals, bool from_1904);

}  // namespace patina
