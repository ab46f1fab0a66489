#include "core/methods/screening/climate_screen.h"

#include <algorithm>
#include <cmath>

#include "core/methods/screening/codes.h"

namespace patina::screening {
namespace {

constexpr Duration kLongestWildSpell = 6 * kHour;  // A level that lasts longer is believed.
constexpr double kCodeOverLargest = 2;
constexpr double kSmallestConductanceCode = 1e4;  // In µS. A first wetting can bring any less.
constexpr double kLeastDropout = 20;  // In % RH. Air does not become perfectly dry at once.

// A value that has never varied may be a setting rather than a measurement.
constexpr std::uint64_t kFewestChanges = 24;

// Real fog has held a sensor at 100 % for over four days, within a range of 9 °C. Air does not stay
// saturated through a wider range, or for a week, except in a chamber at one temperature.
constexpr double kWidestRangeInFog = 15;
constexpr double kWidestRangeInChamber = 4;
constexpr Duration kLongestFog = 7 * kDay;

// In % and µS. Wet is as for time of wetness in ISO 9223, and for outdoor events.
constexpr double kWetRh = 80;
constexpr double kDryRh = 60;
constexpr double kWetConductance = 50;
constexpr double kSteadyRh = 6;
constexpr double kSteadyConductance = 0.5;  // As a share of its value.

}  // namespace

// It runs for every value, so all that it calls is inlined.
[[gnu::flatten]] std::optional<Verdict> ClimateScreen::add(const Habits& habits,
                                                           Duration stuck_after, Time time,
                                                           double value,
                                                           std::optional<double> celsius) {
  leave_out();  // Until it has passed every check.
  if (const auto wild = check_wild(habits, time, value)) return wild;

  repeats_.add(time, value);
  changes_ += repeats_.count == 1 ? 1 : 0;
  if (alternation_.quiet()) calm_ = time;
  zigzag_ = alternation_.returns(time, value, habits.tracks_apart);
  alternation_.count(zigzag_);
  if (alternation_.found()) return Verdict{Fault::alternating, calm_};

  if (value < habits.saturated) {
    saturation_.reset();
    if (is_stuck(habits, stuck_after, time)) return Verdict{Fault::stuck, repeats_.since};
  } else if (const auto stuck = check_saturation(stuck_after, time, celsius)) {
    return stuck;
  }

  change_ = value - value_.value_or(value);
  time_ = time;
  value_ = value;
  largest_ = std::max(largest_, std::abs(value));
  doubted_ = false;
  return std::nullopt;
}

std::optional<Verdict> ClimateScreen::check_wild(const Habits& habits, Time time, double value) {
  const double size = std::abs(value);
  const double jump = std::abs(value - value_.value_or(0));
  // Conductance spans decades, so its codes are told by its record. The others' are told by a jump.
  const bool out_of_line = habits.wild_factor > 0 ? size > std::max(kCodeOverLargest * largest_,
                                                                    kSmallestConductanceCode)
                                                  : value_ && jump > habits.wild_jump;
  if (out_of_line && looks_like_error_code(value)) return Verdict{Fault::error_code, time};
  if (habits.zero_is_dropout && value == 0 && jump > kLeastDropout) {
    return Verdict{Fault::dropout, time};
  }

  const bool follows_on =
      wild_since_ ? time - *wild_since_ <= kLongestWildSpell : value_ && time - time_ <= kRecent;
  if (follows_on && jump > habits.wild_jump && size >= habits.wild_factor * largest_) {
    wild_since_ = wild_since_.value_or(time);
    return Verdict{Fault::wild, *wild_since_};
  }
  wild_since_.reset();
  return std::nullopt;
}

std::optional<Verdict> ClimateScreen::check_saturation(Duration stuck_after, Time time,
                                                       std::optional<double> celsius) {
  if (!saturation_) saturation_ = {.since = time};
  auto& [since, coldest, warmest] = *saturation_;
  if (celsius) {
    coldest = std::min(*celsius, coldest.value_or(*celsius));
    warmest = std::max(*celsius, warmest.value_or(*celsius));
  }
  const double range = warmest.value_or(0) - coldest.value_or(0);
  const bool in_chamber = coldest && range <= kWidestRangeInChamber;
  const Duration bearable =
      range > kWidestRangeInFog ? stuck_after : std::max(stuck_after, kLongestFog);
  if (in_chamber || time - since < bearable) return std::nullopt;
  return Verdict{Fault::stuck, since};
}

bool ClimateScreen::is_stuck(const Habits& habits, Duration stuck_after, Time time) const {
  const double value = repeats_.value;
  const bool may_rest = value <= habits.floor || (habits.clips && value >= largest_);
  return !may_rest && changes_ >= kFewestChanges && repeats_.last_for(stuck_after, time);
}

Weather weather_at(Time now, const ClimateScreen& rh, const ClimateScreen& temperature,
                   const ClimateScreen& conductance) {
  const bool zigzag = rh.zigzag() && temperature.zigzag();
  const std::optional<double> humidity = rh.recent(now);
  const std::optional<double> microsiemens = conductance.recent(now);
  if (!humidity && !microsiemens) return {.zigzag = zigzag};

  const bool wet =
      (!humidity || *humidity > kWetRh) && (!microsiemens || *microsiemens > kWetConductance);
  const bool dry = humidity ? *humidity < kDryRh : !wet;
  // Each change is in units of the largest that counts as steady.
  const double air = humidity ? rh.change() / kSteadyRh : 0;
  const double surface = microsiemens ? conductance.change() / kSteadyConductance /
                                            std::max(*microsiemens, kWetConductance)
                                      : 0;
  return {.wet = wet,
          .dry = dry,
          .parched = dry && microsiemens && *microsiemens <= kWetConductance,
          .by_conductance = microsiemens.has_value(),
          .wetter = std::max(air, surface) > 1,
          .drier = std::min(air, surface) < -1,
          .zigzag = zigzag};
}

}  // namespace patina::screening
