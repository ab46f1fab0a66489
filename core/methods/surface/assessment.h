#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/methods/surface/first_passage.h"
#include "core/methods/surface/fit.h"

namespace patina::surface {

inline constexpr std::size_t kFewestTrustedScans = 5;

struct AssessmentOptions {
  FitOptions fit;
  std::optional<double> limit;  // What no cell may reach.
  double horizon = 0;
  std::uint64_t seed = 0;
  Field earlier;  // Each cell's last measured value before these scans, if there were any.
};

// The state of a surface at its newest scan, and where it is heading.
struct Assessment {
  struct Place {
    int column = 0;
    int row = 0;
    double probability = 0;
  };

  std::vector<std::string> remarks;  // Sentences: why there is no window, or why to distrust it.
  Grid grid;
  Frame newest;                // The newest scan with a measured cell, without covariates.
  std::optional<double> peak;  // Its highest value.
  std::optional<double> limit;
  bool failed = false;  // A cell's last measured value has reached the limit.

  Fit fit;
  bool well_founded = false;  // There are enough scans, and the model describes them.
  std::optional<Passage> passage;
  std::optional<Place> likeliest;  // Once failed, the worst cell.
};

// Puts the measured cells of a newer scan into `last`, which may be empty.
template <class Value>
void keep_last_measured(std::vector<Value>& last, const std::vector<Value>& newer) {
  last.resize(newer.size(), NAN);
  for (std::size_t cell = 0; cell < last.size(); ++cell) {
    if (!std::isnan(newer[cell])) last[cell] = newer[cell];
  }
}

Assessment assess(const Scans& scans, const AssessmentOptions& options);

}  // namespace patina::surface
