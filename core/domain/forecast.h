#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/time.h"
#include "core/domain/kinds.h"
#include "core/domain/record.h"
#include "core/methods/numerics/window.h"

namespace patina {

enum class State : std::uint8_t { learning, ok, warning, failed };
std::string_view name_of(State state);

// Above this p_undetected, a coating is treated as more urgent than any that may fail soon.
inline constexpr double kProbablyFailed = 0.5;

inline constexpr std::array kQuantileNames = {"p05", "p25", "p50", "p75", "p95"};

struct Forecast {
  std::string platform;
  std::string panel;
  Kind kind = Kind::coating;
  Time as_of;  // The time of the newest input used.
  State state = State::learning;
  std::optional<Window> days_ahead;  // From as_of, given survival until then.
  std::string model;
  bool calibrated = false;
  std::string reason;         // Why there is no window, or why to distrust it.
  bool unconfirmed = false;   // It is a warning, because a very high value is not confirmed.
  bool unlike_fleet = false;  // Its exposure is unlike any that the model was fitted to.
  Record details;             // What this kind adds.

  // The time at Window::kLevels[level], to the second, unless it lies beyond the horizon.
  std::optional<Time> quantile(std::size_t level) const;
  // Whether a calibrated window begins this soon.
  bool opens_within(Duration lead) const;
  // How long after `as_of` that is, if it is later.
  Duration age_at(std::optional<Time> time) const {
    return time > as_of ? *time - as_of : Duration();
  }
  // This is the time at which a failed panel was found to have failed.
  Time failed_by() const { return details.get<Time>("detected_at").value_or(as_of); }
  // The chance that a coating has failed already, though that has not been declared.
  std::optional<double> p_undetected() const { return details.get<double>("p_undetected"); }
  void add_reason(std::string_view sentence);
  void warn_of_unconfirmed_value();  // A failure stands.
  bool operator==(const Forecast&) const = default;
};

Record to_record(const Forecast& forecast);

}  // namespace patina
