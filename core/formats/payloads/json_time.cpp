#include "core/formats/payloads/json_time.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/formats/table/cells.h"

namespace patina::payloads {
namespace {

std::optional<Time> written_time(Json value) {
  std::string_view text;
  return value.get(text) ? std::nullopt : parse_time(trim(text));
}

std::optional<Time> counted_time(Json value, const TimeFormat& format) {
  double count = NAN;
  if (value.get(count)) count = parse_number(trim(to_text(value).value_or(""))).value_or(NAN);
  if (!format.seconds_per_count) return from_unix_count(count);
  return from_unix_seconds(count * *format.seconds_per_count + format.epoch_seconds);
}

// When clocks go back, a time comes twice. The one nearer to the message's arrival is meant,
// unless the message is so late that its arrival tells nothing.
Time choose_instant(const Zone::Instants& instants, std::optional<Time> arrival) {
  const Duration reach = (instants.second - instants.first) / 2;
  const bool second = arrival && std::chrono::abs(*arrival - instants.second) < reach;
  return second ? instants.second : instants.first;
}

bool is_name_of_time(std::string_view key) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"ts", "time", "timestamp", "datetime", "date", "epoch", "unixtime", "measuredat"});
  return std::ranges::count(kNames, key_of(key)) > 0;
}

// A count or an uptime would give a time outside these years.
bool looks_like_time(Json value) {
  constexpr Time kFrom = std::chrono::sys_days(std::chrono::year(2001) / 1 / 1);
  constexpr Time kUntil = std::chrono::sys_days(std::chrono::year(2100) / 1 / 1);
  const std::optional<Time> written = written_time(value);
  const std::optional<Time> time = written ? written : counted_time(value, {});
  return time >= kFrom && time < kUntil;
}

}  // namespace

std::optional<Time> read_time(Json value, const Field& field, Collector& out,
                              const TimeFormat& format) {
  const std::optional<Time> written = written_time(value);
  if (!written) {
    if (const auto counted = counted_time(value, format)) return counted;
    out.reject(Reject::Reason::bad_time, field,
               describe(value) + " is neither an RFC 3339 time nor a Unix time");
    return std::nullopt;
  }
  const Message& message = out.message();
  std::optional<Zone> zone = message.timezone ? message.timezone : format.timezone;
  if (!zone || has_offset(value.get_string().value_unsafe())) return written;

  const Zone::Instants instants = zone->instants(*written);
  if (instants.exist) return choose_instant(instants, message.arrival);
  out.reject(Reject::Reason::bad_time, field,
             fmt::format("{} was skipped when clocks went forward; if the device ignores summer "
                         "time, give its offset as the timezone",
                         describe(value)));
  return std::nullopt;
}

bool surely_gives_time(std::string_view key, Json value) {
  if (!is_name_of_time(key) || !looks_like_time(value)) return false;
  return !written_time(value) || has_offset(value.get_string().value_unsafe());
}

bool may_give_time(std::string_view key, Json value) {
  return !value.is_null() && (is_name_of_time(key) || looks_like_time(value));
}

}  // namespace patina::payloads
