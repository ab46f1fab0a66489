#include "core/base/time.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

constexpr Duration kJulianYear = std::chrono::duration_cast<Duration>(kDaysPerYear * kDay);
// A duration is written in the first that divides it.
constexpr std::array<std::pair<std::string_view, Duration>, 7> kDurationUnits = {
    {{"d", kDay},
     {"y", kJulianYear},
     {"h", kHour},
     {"m", kMinute},
     {"s", kSecond},
     {"ms", Duration(1)},
     {"w", 7 * kDay}}};

// Reads a time from the left. After any mismatch, good() stays false.
class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : rest_(text) {}

  bool good() const { return good_; }
  bool at_end() const { return rest_.empty(); }

  bool skip(std::string_view any_of) {
    if (at_end() || std::ranges::find(any_of, rest_.front()) == any_of.end()) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void expect(std::string_view any_of) { good_ &= skip(any_of); }

  int number(int digits, int most) {
    int value = 0;
    for (int i = 0; i < digits; ++i) value = value * 10 + digit();
    good_ &= value <= most;
    return value;
  }

  Duration fraction_of_second() {
    int tenths_of_ms = 1000 * digit();
    for (int weight = 100; at_digit(); weight /= 10) tenths_of_ms += weight * digit();
    return Duration((tenths_of_ms + 5) / 10);
  }

 private:
  bool at_digit() const { return !at_end() && rest_.front() >= '0' && rest_.front() <= '9'; }

  int digit() {
    good_ &= at_digit();
    if (!good_) {
      rest_ = {};
      return 0;
    }
    const int value = rest_.front() - '0';
    rest_.remove_prefix(1);
    return value;
  }

  std::string_view rest_;
  bool good_ = true;
};

Duration scan_time_of_day(TimeScanner& scanner) {
  Duration since_midnight = scanner.number(2, 23) * kHour;
  scanner.expect(":");
  since_midnight += scanner.number(2, 59) * kMinute;
  if (scanner.skip(":")) {
    since_midnight += scanner.number(2, 60) * kSecond;
    if (scanner.skip(".")) since_midnight += scanner.fraction_of_second();
  }
  return since_midnight;
}

Duration scan_offset(TimeScanner& scanner) {
  if (scanner.at_end() || scanner.skip("Zz")) return {};
  const bool east = scanner.skip("+");
  if (!east) scanner.expect("-");
  Duration offset = scanner.number(2, 23) * kHour;
  if (scanner.skip(":") || !scanner.at_end()) offset += scanner.number(2, 59) * kMinute;
  return east ? offset : -offset;
}

}  // namespace

Duration from_hours(double hours) {
  return Duration(std::llround(hours * 3.6e6));
}

Duration from_days(double days) {
  return Duration(std::llround(days * 8.64e7));
}

std::string format_time(Time time) {
  const auto day = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date(day);
  const std::chrono::hh_mm_ss clock(time - day);
  std::string text =
      fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                  clock.hours().count(), clock.minutes().count(), clock.seconds().count());
  if (clock.subseconds().count() != 0) text += fmt::format(".{:03}", clock.subseconds().count());
  return text += 'Z';
}

std::string format_date(Time time) {
  return format_time(time).substr(0, sizeof "2025-03-03" - 1);
}

std::optional<Time> parse_time(std::string_view text) {
  TimeScanner scanner(text);
  const std::chrono::year year(scanner.number(4, 9999));
  scanner.expect("-");
  const int month = scanner.number(2, 12);
  scanner.expect("-");
  const std::chrono::year_month_day date = year / month / scanner.number(2, 31);
  if (!scanner.good() || !date.ok()) return std::nullopt;

  Time time = std::chrono::sys_days(date);
  if (scanner.skip("Tt ")) {
    time += scan_time_of_day(scanner);
    time -= scan_offset(scanner);
  }
  if (!scanner.good() || !scanner.at_end() || time < kEarliestTime || time >= kLatestTime)
    return std::nullopt;
  return time;
}

std::optional<Time> from_unix_seconds(double seconds) {
  const double rounded = std::round(seconds * 1e3);
  const bool in_range = rounded >= static_cast<double>(kEarliestTime.time_since_epoch().count()) &&
                        rounded < static_cast<double>(kLatestTime.time_since_epoch().count());
  if (!in_range) return std::nullopt;
  return Time(Duration(static_cast<Duration::rep>(rounded)));
}

// As seconds, 1e11 is in the year 5138; as milliseconds, in 1973. And so on for the finer units.
std::optional<Time> from_unix_count(double count) {
  for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
    if (std::abs(count) < 1e11 * per_second) return from_unix_seconds(count / per_second);
  }
  return std::nullopt;
}

std::string format_duration(Duration span) {
  if (span == Duration(0)) return "0s";
  const auto& [suffix, unit] = *std::ranges::find_if(
      kDurationUnits, [span](const auto& entry) { return span % entry.second == Duration(0); });
  return fmt::format("{}{}", span / unit, suffix);
}

std::optional<Duration> parse_duration(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto count = parse_number(text.substr(0, digits));
  for (const auto& [suffix, unit] : kDurationUnits) {
    if (!count || trim(text.substr(digits)) != suffix) continue;
    const double days = *count * to_days(unit);
    if (days <= 1000 * kDaysPerYear) return from_days(days);
  }
  return std::nullopt;
}

}  // namespace patina
