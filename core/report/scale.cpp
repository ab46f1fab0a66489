#include "core/report/scale.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include <fmt/core.h>

namespace patina {
namespace {

using ScaleKind = Chart::Axis::Scale;

constexpr double kMostSteps = 6.5;
constexpr double kHuge = 1e300;  // Leaves room for differences and margins.
constexpr double kMonthSeconds = kDaysPerYear / 12 * 86400;

double straighten(ScaleKind kind, double value) {
  if (!std::isfinite(value) || (kind == ScaleKind::log && value <= 0)) return std::nan("");
  if (kind == ScaleKind::time) {
    return std::clamp(value, on_time_axis(kEarliestTime), on_time_axis(kLatestTime - kDay));
  }
  return kind == ScaleKind::log ? std::clamp(std::log10(value), -280.0, 280.0)
                                : std::clamp(value, -kHuge, kHuge);
}

// How far to reach on each side of values that are all alike.
double room_around(ScaleKind kind, double value) {
  if (kind == ScaleKind::time) return 3600;
  if (kind == ScaleKind::log) return 0.5;
  return std::abs(value) < 1e-280 ? 1 : std::abs(value) / 10;
}

// The least of 1, 2 or 5 times a power of ten that is at least `least`.
double round_step(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

std::vector<double> multiples(double step, double low, double high) {
  std::vector<double> values;
  const auto last = std::llround(std::floor(high / step + 1e-9));
  for (auto i = std::llround(std::ceil(low / step - 1e-9)); i <= last; ++i) {
    values.push_back(static_cast<double>(i) * step);
  }
  return values;
}

// The functions below leave each tick's value in its `place`.

std::vector<Tick> linear_ticks(double low, double high) {
  const double step = round_step((high - low) / kMostSteps);
  const double largest = std::max(std::abs(low), std::abs(high));
  const int last_digit = static_cast<int>(std::floor(std::log10(step) + 1e-9));
  const int first_digit = static_cast<int>(std::floor(std::log10(largest) + 1e-9));
  const bool plain = first_digit < 6 && first_digit >= -4;
  std::vector<Tick> ticks;
  for (const double value : multiples(step, low, high)) {
    ticks.push_back({value, plain ? fmt::format("{:.{}f}", value, std::max(0, -last_digit))
                                  : fmt::format("{:.{}g}", value, first_digit - last_digit + 1)});
  }
  return ticks;
}

std::vector<Tick> log_ticks(double low, double high) {
  if (high - low < 1) return linear_ticks(std::pow(10.0, low), std::pow(10.0, high));
  const double step = round_step(std::max(1.0, (high - low) / kMostSteps));
  const auto factors = high - low < 2.2 ? std::vector{1.0, 2.0, 5.0} : std::vector{1.0};
  std::vector<Tick> ticks;
  for (const double decade : multiples(step, std::floor(low), high)) {
    for (const double factor : factors) {
      const double value = factor * std::pow(10.0, decade);
      ticks.push_back({value, fmt::format("{:g}", value)});
    }
  }
  return ticks;
}

std::string month_name(std::chrono::month month) {
  return std::string("JanFebMarAprMayJunJulAugSepOctNovDec")
      .substr(std::size_t{3} * (static_cast<unsigned>(month) - 1), 3);
}

std::chrono::year_month_day date_at(double seconds) {
  return std::chrono::sys_days(std::chrono::days(std::lround(std::floor(seconds / 86400))));
}

std::vector<Tick> calendar_ticks(double low, double high) {
  const double least = (high - low) / kMostSteps / kMonthSeconds;
  double step = 12 * round_step(std::max(1.0, least / 12));
  for (const double months : {6, 3, 2, 1}) step = months >= least ? months : step;

  const auto months_at = [](double seconds) {
    const auto date = date_at(seconds);
    return 12.0 * static_cast<int>(date.year()) + static_cast<unsigned>(date.month()) - 1;
  };
  std::vector<Tick> ticks;
  for (const double months : multiples(step, months_at(low), months_at(high))) {
    const auto date = std::chrono::year(0) / 1 / 1 + std::chrono::months(std::lround(months));
    const double at = on_time_axis(std::chrono::sys_days(date));
    const std::string year = std::to_string(static_cast<int>(date.year()));
    ticks.push_back(step < 12 ? Tick{at, month_name(date.month()), year} : Tick{at, year});
  }
  return ticks;
}

std::vector<Tick> time_ticks(double low, double high) {
  constexpr std::array<double, 17> kSteps = {1,     2,     5,      15,     30,     60,
                                             300,   900,   1800,   3600,   10800,  21600,
                                             43200, 86400, 172800, 604800, 1209600};
  const auto* step = std::ranges::lower_bound(kSteps, (high - low) / kMostSteps);
  if (step == kSteps.end()) return calendar_ticks(low, high);

  std::vector<Tick> ticks;
  for (const double at : multiples(*step, low, high)) {
    const auto date = date_at(at);
    const std::string day =
        fmt::format("{} {}", static_cast<unsigned>(date.day()), month_name(date.month()));
    const std::string stamp = format_time(Time(Duration(std::llround(at * 1e3))));
    ticks.push_back(*step < 86400 ? Tick{at, stamp.substr(11, *step < 60 ? 8 : 5), day}
                                  : Tick{at, day, stamp.substr(0, 4)});
  }
  return ticks;
}

}  // namespace

void Scale::Extent::include(double value) {
  const double straight = straighten(axis_.scale, value);
  if (std::isnan(straight)) return;
  low_ = std::min(low_, straight);
  high_ = std::max(high_, straight);
}

Scale::Scale(const Extent& extent, double margin)
    : kind_(extent.axis_.scale),
      low_(extent.empty() ? 0 : extent.low_),
      high_(extent.empty() ? 0 : extent.high_) {
  const auto distinct = [this](double low, double high) {
    if (kind_ != ScaleKind::linear) return high - low > (kind_ == ScaleKind::time ? 2 : 1e-9);
    return high - low > 1e-9 * std::max({std::abs(low), std::abs(high), 1e-290});
  };
  const bool floor_of_zero = kind_ == ScaleKind::linear && low_ >= 0;
  const double room = distinct(low_, high_) ? margin * (high_ - low_) : room_around(kind_, low_);
  low_ = floor_of_zero ? std::max(0.0, low_ - room) : low_ - room;
  high_ += room;

  const auto end = [this](const std::optional<double>& given, double otherwise) {
    const double straight = straighten(kind_, given.value_or(std::nan("")));
    return std::isnan(straight) ? otherwise : straight;
  };
  const double low = end(extent.axis_.low, low_);
  const double high = end(extent.axis_.high, high_);
  if (distinct(low, high)) std::tie(low_, high_) = std::pair(low, high);
}

double Scale::place(double value) const {
  return std::clamp((straighten(kind_, value) - low_) / (high_ - low_), -100.0, 100.0);
}

std::string Scale::describe() const {
  const char* name = kind_ == ScaleKind::time ? "time" : kind_ == ScaleKind::log ? "log" : "linear";
  return fmt::format("{} {} {}", name, low_, high_);
}

std::vector<Tick> Scale::ticks() const {
  std::vector<Tick> ticks = kind_ == ScaleKind::time  ? time_ticks(low_, high_)
                            : kind_ == ScaleKind::log ? log_ticks(low_, high_)
                                                      : linear_ticks(low_, high_);
  for (Tick& tick : ticks) tick.place = place(tick.place);
  std::erase_if(ticks, [](const Tick& tick) { return !(std::abs(tick.place - 0.5) < 0.5 + 1e-6); });
  for (std::size_t i = ticks.size(); i-- > 1;) {
    if (ticks[i].context == ticks[i - 1].context) ticks[i].context.clear();
  }
  return ticks;
}

}  // namespace patina
