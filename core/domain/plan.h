#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/time.h"
#include "core/domain/kinds.h"
#include "core/domain/record.h"

namespace patina {

enum class Action : std::uint8_t { repair, inspect, schedule, none };
inline constexpr std::array kActions = {Action::repair, Action::inspect, Action::schedule,
                                        Action::none};
std::string_view name_of(Action action);

// What to do about one panel, and when, from all its forecasts.
struct Plan {
  std::string platform;
  std::string panel;
  Time as_of;  // The time of the newest input used.
  Action action = Action::none;
  // These two are empty just when the action is none.
  std::optional<Time> due;         // It stands for a whole day, and is its first moment in UTC.
  std::optional<Kind> kind;        // Of the forecast that decides.
  std::optional<double> p_failed;  // By `as_of`. It is empty if no forecast can tell.
  // The first failure of any kind, at Window::kLevels. Those beyond the horizon are empty.
  std::array<std::optional<Time>, 5> window;
  bool calibrated = false;  // Whether every window that went into it is, or it is a failure.
  double cost_ratio = 0;
  std::string why;
  // These three are empty when unknown.
  std::string coating;
  std::string location;
  std::string asset;
  bool unlike_fleet = false;  // See Forecast.
  bool complete = true;       // False while one of the panel's forecasts is still to be computed.

  // A repair is always overdue, and other work is once its day has ended.
  bool is_overdue_at(Time now) const;
  bool is_due_by(Time time) const { return action == Action::repair || (due && *due <= time); }
  bool operator==(const Plan&) const = default;
};

// The order of every work list: repairs, then inspections that have fallen due, then the rest by
// their dates, and last the panels that need nothing. Names settle ties.
bool is_more_urgent(const Plan& first, const Plan& second);

Record to_record(const Plan& plan);

}  // namespace patina
