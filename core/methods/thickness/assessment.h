#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/methods/thickness/posterior.h"
#include "core/methods/thickness/trend.h"

namespace patina::thickness {

struct DatedSample {
  double time = 0;
  Sample sample;
};

struct AssessmentOptions {
  PosteriorOptions posterior;
  std::optional<double> limit;      // The renewal thickness: the least mean that may remain, in mm.
  std::optional<double> precision;  // The wanted half-width of the mean's 95 % interval, in mm.
  double horizon = 0;
  double longest_visit = 0;  // In the surveys' unit of time.
  std::uint64_t seed = 0;
};

// The state of a plate at its newest usable survey, and where it is heading.
struct Assessment {
  bool usable = false;
  std::vector<std::string> remarks;  // Sentences: why there is no window, or why to distrust it.

  Sample sample;
  Posterior posterior;
  std::optional<std::int64_t> more_readings;
  std::optional<double> limit;
  std::optional<double> p_limit_reached;
  // The least reading since the plate was last renewed. A survey of one or two readings counts too,
  // and so does an older one, since a later survey may have missed the pit.
  std::optional<double> thinnest;

  std::vector<Trend::Point> history;  // The usable surveys since the plate was last renewed.
  std::optional<Trend> trend;         // From two of them on.

  bool failed() const { return p_limit_reached >= 0.5; }
  bool thinnest_below_limit() const { return thinnest && limit && *thinnest <= *limit; }
  std::optional<Window> window() const { return trend && !failed() ? trend->window : std::nullopt; }
  // Two surveys always lie on a line, so it takes three to trust one.
  bool well_founded() const { return history.size() >= 3 && trend->thinning; }
};

// The surveys are at rising times. Those with a fault are passed over.
Assessment assess(std::span<const DatedSample> surveys, const AssessmentOptions& options);

}  // namespace patina::thickness
