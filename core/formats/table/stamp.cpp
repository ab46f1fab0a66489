#include "core/formats/table/stamp.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <span>
#include <string>
#include <utility>

#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

constexpr std::array<std::string_view, 12> kMonths = {
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays = {
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
// Hours east. CST, BST and IST each name several zones, and are left out.
constexpr auto kZoneNames = std::to_array<std::pair<std::string_view, int>>(
    {{"cet", 1},   {"cest", 2},  {"mez", 1},   {"mesz", 2},  {"eet", 2},  {"eest", 3}, {"wet", 0},
     {"west", 1},  {"est", -5},  {"edt", -4},  {"cdt", -5},  {"mst", -7}, {"mdt", -6}, {"pst", -8},
     {"pdt", -7},  {"akst", -9}, {"akdt", -8}, {"hst", -10}, {"brt", -3}, {"jst", 9},  {"awst", 8},
     {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}});

struct DatePart {
  int value = 0;
  int digits = 0;  // None for a month's name.
};

// Reads from the left, in any case. What does not match is not taken.
class StampScanner {
 public:
  explicit StampScanner(std::string_view text) : rest_(trim_cell(text)) {}

  bool at_end() const { return rest_.empty(); }
  char peek() const { return at_end() ? '\0' : rest_.front(); }

  bool take(std::string_view word) {
    const auto same = [](char c, char lower) { return (is_letter(c) ? c | 0x20 : c) == lower; };
    if (!std::ranges::equal(rest_.substr(0, word.size()), word, same)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  bool take_any(std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [this](std::string_view word) { return take(word); });
  }
  void skip_spaces() {
    while (take_any({" ", "\u00a0", "\u202f"})) continue;
  }

  DatePart digits(int most) {
    DatePart part;
    for (; part.digits < most && is_digit(peek()); ++part.digits) {
      part.value = part.value * 10 + (peek() - '0');
      rest_.remove_prefix(1);
    }
    return part;
  }

  // One of `names` or its first three letters, counted from one; or zero.
  int name(std::span<const std::string_view> names) {
    if (!is_letter(peek())) return 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::string_view full = names[i];
      if (take_any({full, full.substr(0, 4), full.substr(0, 3)})) return static_cast<int>(i) + 1;
    }
    return 0;
  }

 private:
  std::string_view rest_;
};

std::optional<Time> midnight_of(DatePart year, DatePart month, DatePart day) {
  if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits > 2) return {};
  if (day.digits == 0) return std::nullopt;
  if (year.digits == 2) year.value += year.value < 69 ? 2000 : 1900;  // As POSIX has it.
  const auto date = std::chrono::year(year.value) / month.value / day.value;
  if (!date.ok() || year.value == 0) return std::nullopt;
  return std::chrono::sys_days(date);
}

std::optional<DatePart> scan_date_part(StampScanner& scanner) {
  if (const int month = scanner.name(kMonths)) return DatePart{month, 0};
  const DatePart part = scanner.digits(8);
  if (part.digits == 0) return std::nullopt;
  if (is_letter(scanner.peek())) scanner.take_any({"st", "nd", "rd", "th"});
  return part;
}

bool scan_date(StampScanner& scanner, Stamp& stamp) {
  if (scanner.name(kWeekdays) != 0) scanner.take_any({", ", " "});
  std::array<DatePart, 3> parts;
  for (DatePart& part : parts) {
    if (&part != parts.data()) {
      stamp.dotted = scanner.peek() == '.';
      scanner.take_any({"-", "/", ".", ","});
      scanner.skip_spaces();
    }
    const auto scanned = scan_date_part(scanner);
    if (!scanned) return false;
    part = *scanned;
    if (parts[0].digits == 8) {
      const int all = part.value;
      parts = {{{all / 10000, 4}, {all / 100 % 100, 2}, {all % 100, 2}}};
      break;
    }
  }

  const auto [first, second, third] = parts;
  stamp.dotted &= third.digits == 4;
  stamp.dates = {midnight_of(third, second, first), midnight_of(third, first, second),
                 midnight_of(first, second, third)};
  if (first.digits == 4) {
    stamp.dates.fill(std::optional(stamp.dates[2]));
  } else if (first.digits == 0) {
    stamp.dates.fill(std::optional(stamp.dates[1]));
  } else if (second.digits == 0) {
    stamp.dates.fill(std::optional(stamp.dates[0]));
  }
  return stamp.dates[0] || stamp.dates[1] || stamp.dates[2];
}

std::optional<Duration> scan_utc_offset(StampScanner& scanner) {
  if (scanner.take("z")) return Duration();
  const bool named = scanner.take_any({"utc", "gmt"});
  scanner.skip_spaces();
  const bool east = scanner.take("+");
  if (!east && !scanner.take_any({"-", "−"}))
    return named ? std::optional(Duration()) : std::nullopt;
  scanner.skip_spaces();
  const DatePart hours = scanner.digits(2);
  const bool colon = scanner.take(":");
  const DatePart minutes = scanner.digits(2);
  const bool well_formed =
      hours.digits > 0 && (minutes.digits == 2 || (minutes.digits == 0 && !colon));
  if (!well_formed || hours.value > 23 || minutes.value > 59) return std::nullopt;
  if (scanner.take_any({".5", ".75"})) return std::nullopt;  // Not to be read as whole hours.
  return (east ? 1 : -1) * (hours.value * kHour + minutes.value * kMinute);
}

std::optional<Duration> scan_zone(StampScanner& scanner) {
  for (const auto& [name, hours] : kZoneNames) {
    if (scanner.take(name)) return hours * kHour;
  }
  const auto offset = scan_utc_offset(scanner);
  scanner.take(" utc");
  return offset;
}

Duration scan_milliseconds(StampScanner& scanner) {
  DatePart fraction = scanner.digits(4);
  for (; fraction.digits < 4; ++fraction.digits) fraction.value *= 10;
  scanner.digits(8);
  return Duration((fraction.value + 5) / 10);
}

// 8:05, 08:05:00.25, 8.05.00 or 080500, and AM or PM as HOBOware's languages write them.
std::optional<Duration> scan_clock_face(StampScanner& scanner) {
  DatePart hour = scanner.digits(2);
  const std::string mark(scanner.peek() == ':' || scanner.peek() == '.' ? 1 : 0, scanner.peek());
  scanner.take(mark);
  const DatePart minute = scanner.digits(2);
  if (hour.digits == 0 || minute.digits != 2 || minute.value > 59) return std::nullopt;
  Duration within_hour = minute.value * kMinute;
  if (mark.empty() ? is_digit(scanner.peek()) : scanner.take(mark)) {
    const DatePart second = scanner.digits(2);
    if (second.digits != 2 || second.value > 60) return std::nullopt;
    within_hour += second.value * kSecond;
    if (scanner.take_any({".", ","})) within_hour += scan_milliseconds(scanner);
  }

  scanner.skip_spaces();
  const bool morning = scanner.take_any({"am", "a.m.", "a. m.", "dop.", "vorm."});
  if (morning || scanner.take_any({"pm", "p.m.", "p. m.", "odp.", "nachm."})) {
    if (hour.value > 12) return std::nullopt;
    hour.value = hour.value % 12 + (morning ? 0 : 12);
  }
  const Duration since_midnight = hour.value * kHour + within_hour;
  return hour.value < 24 || since_midnight == kDay ? std::optional(since_midnight) : std::nullopt;
}

std::optional<ClockTime> scan_clock_time(StampScanner& scanner) {
  const auto since_midnight = scan_clock_face(scanner);
  if (!since_midnight) return std::nullopt;
  scanner.skip_spaces();
  if (scanner.at_end()) return ClockTime{*since_midnight};
  const auto offset = scan_zone(scanner);
  if (!offset || !scanner.at_end()) return std::nullopt;
  return ClockTime{*since_midnight, offset};
}

}  // namespace

std::optional<DateOrder> date_order_named(std::string_view name) {
  const auto* order = std::ranges::find(kDateOrders, name);
  if (order == kDateOrders.end()) return std::nullopt;
  return DateOrder(order - kDateOrders.begin());
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  StampScanner scanner(text);
  Stamp stamp;
  if (!scan_date(scanner, stamp)) return std::nullopt;
  if (scanner.at_end()) return stamp;
  scanner.take_any({"t", ",", "_", " -"});
  scanner.skip_spaces();
  stamp.clock = scan_clock_time(scanner);
  return stamp.clock ? std::optional(stamp) : std::nullopt;
}

std::optional<ClockTime> parse_clock_time(std::string_view text) {
  if (text.find(':') == std::string_view::npos) return std::nullopt;  // 12.30 is a number.
  StampScanner scanner(text);
  return scan_clock_time(scanner);
}

std::optional<Duration> parse_offset(std::string_view text) {
  StampScanner scanner(text);
  const auto offset = scan_utc_offset(scanner);
  return scanner.at_end() ? offset : std::nullopt;
}

std::optional<Duration> offset_in_header(std::string_view header) {
  const std::string lower = to_lower(header);
  std::size_t start = std::min(lower.find("utc"), lower.find("gmt"));
  if (start == std::string::npos) {
    start = std::min({lower.find('+'), lower.find("(-"), lower.find("[-"), lower.find(" -")});
    if (start == std::string::npos) return std::nullopt;
    if (lower[start] != '+') ++start;
  }
  StampScanner scanner(header.substr(start));
  return scan_utc_offset(scanner);
}

std::optional<Duration> zone_name_in_header(std::string_view header) {
  std::optional<Duration> found;
  for (const std::string& word : plain_words(header)) {
    const auto* zone = std::ranges::find(kZoneNames, word, [](auto entry) { return entry.first; });
    // Only capitals tell a zone from the words "west" and "wet".
    if (zone == kZoneNames.end() || header.find(word.substr(1)) != std::string_view::npos) continue;
    if (found) return std::nullopt;  // "EST/EDT" follows the seasons.
    found = zone->second * kHour;
  }
  return found;
}

std::optional<Time> parse_month(std::string_view text) {
  StampScanner scanner(text);
  const auto first = scan_date_part(scanner);
  scanner.take_any({"-", "/"});
  scanner.skip_spaces();
  const auto second = scan_date_part(scanner);
  if (!first || !second || !scanner.at_end()) return std::nullopt;
  const auto [year, month] =
      first->digits == 4 ? std::pair(*first, *second) : std::pair(*second, *first);
  return year.digits == 4 && is_year(year.value) ? midnight_of(year, month, {1, 1}) : std::nullopt;
}

Time from_serial(double days, int decimals, bool from_1904) {
  using namespace std::chrono;
  // The 1900 system counts a 29 February 1900, so its later dates start from 30 December.
  const Time exact = sys_days(from_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30) + from_days(days);
  const Duration doubt = from_days(std::pow(10.0, -decimals) / 2);
  if (const Time minute = round<minutes>(exact); abs(minute - exact) <= doubt) return minute;
  if (const Time second = round<seconds>(exact); abs(second - exact) <= doubt) return second;
  return exact;
}

}  // namespace patina
