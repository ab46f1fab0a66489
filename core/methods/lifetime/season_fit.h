#pragma once

// What a fleet that stood outdoors teaches about the weather, and what it cannot.

#include <optional>
#include <span>

#include "core/methods/lifetime/life.h"
#include "core/methods/lifetime/model.h"
#include "core/methods/seasons/fit.h"

namespace patina::lifetime {

struct FleetSeasons {
  PerClock<seasons::Profile> seen{};   // Where the fleet stood.
  PerClock<seasons::Profile> ahead{};  // Where the model will be used.
  double days = 0;                     // Of weather. A day that many platforms shared counts once.
};

// `wet_hours` are those of a long record of the weather where the model will be used.
FleetSeasons fit_seasons(std::span<const Life> lives,
                         const std::optional<seasons::MonthlyRecord>& wet_hours);

// The standard deviation of the log rate of wear in other years, beside its rate in these days.
double luck_of_years(const Model& model, double days_of_weather);

// A rule whose clocks feel the weather less or more than the true wear does takes the luck of the
// fleet's years into its thresholds, however many panels there were. This widens them for that.
void allow_for_shared_weather(Model& model, double days_of_weather);

}  // namespace patina::lifetime
