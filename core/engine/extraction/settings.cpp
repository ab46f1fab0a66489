#include "core/engine/extraction/settings.h"

#include <string>

#include "core/base/error.h"

namespace patina {
namespace {

// Each panel keeps a window and a radius of readings, one a minute at most.
constexpr Duration kLongestWindow = 14 * kDay;

void declare_spell(Keys& keys, const std::string& type, SpellOptions& spell) {
  const std::string prefix = "events." + type;
  const std::string need = "For " + type + " events, ";
  keys.add(prefix + ".rh", spell.rh.above, {0, 100}, need + "RH must be above this, in %.");
  keys.add(prefix + ".rh_held", spell.rh.held, Duration(0),
           need + "RH must have been above its level for longer than this.");
  keys.add(prefix + ".conductance", spell.conductance.above, {.low = 0},
           need + "conductance must be above this, in µS.");
  keys.add(prefix + ".conductance_held", spell.conductance.held, Duration(0),
           need + "conductance must have been above its level for longer than this.");
}

void check_span(const char* key, Duration span) {
  if (span > kLongestWindow) {
    throw Error("{} is {}, but can be at most {}", key, format_duration(span),
                format_duration(kLongestWindow));
  }
}

}  // namespace

void declare_keys(Keys& keys, ExtractionSettings& settings) {
  keys.add("zra.floor_ua", settings.floor_ua, {.low = 0},
           "Magnitudes of current at or below this count as zero.");
  keys.add("events.corrosion.radius", settings.corrosion.radius, 2 * kMinute,
           "A corrosion event is the largest current within this time on either side.");
  keys.add("events.corrosion.window", settings.corrosion.window, 2 * kMinute,
           "The span of earlier current that a corrosion event must stand out from.");
  keys.add("events.corrosion.quantile", settings.corrosion.quantile, {0, 1},
           "The quantile of that span that a corrosion event must exceed.");
  declare_spell(keys, "environment", settings.environment);
  declare_spell(keys, "hybrid", settings.hybrid);
  keys.add("tails.min_drop", settings.tails.min_drop, {0.1, 0.99},
           "The share of its peak that the current must lose in a drying tail.");
  keys.add("tails.min_r_squared", settings.tails.min_r_squared, {0, 1},
           "A tail is dropped if an exponential explains less of its variance than this.");
}

void validate(const ExtractionSettings& settings) {
  check_span("events.corrosion.radius", settings.corrosion.radius);
  check_span("events.corrosion.window", settings.corrosion.window);
}

void apply_profile(Profile profile, ExtractionSettings& settings) {
  const bool chamber = profile == Profile::chamber;
  settings.environment.conductance.above = chamber ? 9500 : 50;
  settings.hybrid.conductance.above = chamber ? 7000 : 50;
  // Outdoors a shallow fall follows the humidity, and says little about the coating.
  settings.tails.min_drop = chamber ? 0.5 : 0.75;
  // In a chamber every drying is alike, and τ measures it better.
  settings.dry_offs = !chamber;
}

}  // namespace patina
