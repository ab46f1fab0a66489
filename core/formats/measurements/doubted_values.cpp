#include "core/formats/measurements/doubted_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/screening/codes.h"
#include "core/methods/screening/series.h"
#include "core/methods/screening/unconfirmed.h"

namespace patina {
namespace {

using screening::Fault;

constexpr auto kDoubtNouns =
    std::to_array<std::pair<Fault, std::string_view>>({{Fault::error_code, "error code"},
                                                       {Fault::dropout, "dropout"},
                                                       {Fault::wild, "extreme value"}});
constexpr double kLongestSeriesDays = 1e6;  // A Time has room for a few times as many.

// Where the unit of time is unknown, values are taken to come a day apart on average.
double days_per_unit_of(double span, std::size_t count, std::optional<Duration> unit) {
  if (unit && span * to_days(*unit) <= kLongestSeriesDays) return to_days(*unit);
  return std::isnormal(span) ? static_cast<double>(count - 1) / span : 0;
}

std::string value_and_time(const DoubtedValues::Doubt& doubt, std::optional<Time> origin) {
  if (!doubt.time) return fmt::format("{:.10g}", doubt.value);
  return fmt::format("{:.10g} at {}", doubt.value,
                     origin ? format_time(*origin + from_days(*doubt.time))
                            : fmt::format("time {:.10g}", *doubt.time));
}

}  // namespace

void DoubtedValues::remove(Measurements& all, std::size_t entry, Fault fault, bool awaits) {
  auto& [row, column, time, value] = all.entries[entry];
  const bool timed = all.columns.time || all.has_column_for_each_time() || time != 0;
  add(entry, {row, timed ? time : std::nullopt, *value, fault, awaits});
  value.reset();
}

// A table may mix thin walls with thick ones, so a code must stand out from the largest value.
void DoubtedValues::remove_codes(Measurements& all, std::span<const std::size_t> entries) {
  std::optional<double> largest;
  for (const std::size_t entry : entries) {
    const std::optional<double>& value = all.entries[entry].value;
    if (value && !screening::looks_like_error_code(*value)) {
      largest = std::max(largest.value_or(0), std::abs(*value));
    }
  }
  for (const std::size_t entry : entries) {
    const std::optional<double>& value = all.entries[entry].value;
    if (value && largest && screening::is_error_code_among(*value, *largest)) {
      remove(all, entry, Fault::error_code, false);
    }
  }
}

// Values of one time are judged by their mean, since that is what the methods go by.
void DoubtedValues::screen_series(Measurements& all, std::span<const std::size_t> entries,
                                  std::optional<Duration> unit) {
  std::map<double, std::vector<std::size_t>> by_time;
  for (const std::size_t entry : entries) {
    const auto& [row, column, time, value] = all.entries[entry];
    if (time && value) by_time[*time].push_back(entry);
  }
  if (by_time.empty()) return;
  const double first = by_time.begin()->first;
  const double last = by_time.rbegin()->first;
  const double days_per_unit = days_per_unit_of(last - first, by_time.size(), unit);

  std::vector<screening::TimedValue> means;
  means.reserve(by_time.size());
  for (auto& [time, alike] : by_time) {
    remove_codes(all, alike);
    std::erase_if(alike, [&all](std::size_t entry) { return !all.entries[entry].value; });
    double mean = 0;
    for (const std::size_t entry : alike) {
      mean += *all.entries[entry].value / static_cast<double>(alike.size());
    }
    means.push_back(
        {Time(from_days(days_per_unit > 0 ? (time - first) * days_per_unit : 0)), mean});
  }
  const std::vector<std::optional<Fault>> faults = screening::screen_series(means);
  auto fault = faults.begin();
  for (const auto& [time, alike] : by_time) {
    for (const std::size_t entry : alike) {
      if (*fault) remove(all, entry, **fault, time == last);
    }
    ++fault;
  }
}

void DoubtedValues::negate() {
  for (auto& [index, doubt] : doubts_) doubt.value = 0 - doubt.value;  // Zero keeps its sign.
}

std::vector<std::string> DoubtedValues::reasons(std::span<const std::size_t> indices,
                                                std::optional<Time> origin) const {
  std::vector<std::string> sentences;
  bool awaits = false;
  for (const auto& [fault, noun] : kDoubtNouns) {
    std::vector<std::string> named;
    std::size_t count = 0;
    for (const std::size_t index : indices) {
      const auto found = doubts_.find(index);
      if (found == doubts_.end() || found->second.fault != fault) continue;
      awaits |= found->second.awaits;
      if (count++ < screening::DoubtLog::kMostKept) {
        named.push_back(value_and_time(found->second, origin));
      }
    }
    if (count == 0) continue;
    if (count > named.size()) named.push_back(fmt::format("and {} more", count - named.size()));
    sentences.push_back(
        fmt::format("The screening left out {}: {}.", count_of(count, noun), join(named, ", ")));
  }
  if (awaits) sentences.emplace_back(screening::kNotConfirmed);
  return sentences;
}

void DoubtedValues::warn(const Table& table) const {
  if (doubts_.empty()) return;
  const Doubt& first = doubts_.begin()->second;
  const bool one = doubts_.size() == 1;
  table.warn(fmt::format("left out {}, {}{:.10g} at {}; --set sensors.screen=false keeps {}",
                         count_of(doubts_.size(), "doubted value"), one ? "" : "such as ",
                         first.value, table.where(first.row), one ? "it" : "them"));
}

}  // namespace patina
