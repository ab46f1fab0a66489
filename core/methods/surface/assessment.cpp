#include "core/methods/surface/assessment.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::surface {
namespace {

// Thousands of cells make any flaw significant, so a poor fit must also be a large one.
constexpr double kPoorFitLevel = 1e-3;
constexpr double kPoorFitRatio = 2;
constexpr double kPersistenceLevel = 0.01;
constexpr double kLargePersistence = 0.1;
constexpr double kCompounding = -0.02;  // A decay below this doubles the damage in 35 scans.

Assessment::Place place_of(const Grid& grid, std::ptrdiff_t cell, double probability) {
  return {static_cast<int>(cell % grid.width), static_cast<int>(cell / grid.width), probability};
}

// Gives the end if no cell was measured.
Field::const_iterator highest_of(const Field& values) {
  const auto or_lowest = [](double value) { return std::isnan(value) ? -kNever : value; };
  const auto highest = std::ranges::max_element(values, {}, or_lowest);
  return highest == values.end() || std::isnan(*highest) ? values.end() : highest;
}

void look_at_newest(const Scans& scans, Assessment& assessment) {
  for (const Frame& frame : std::views::reverse(scans.frames)) {
    const auto peak = highest_of(frame.values);
    if (peak == frame.values.end()) continue;
    assessment.newest = {frame.time, frame.values};
    assessment.peak = *peak;
    return;
  }
}

// A scanner is likeliest to miss the worst cell, so a missing cell keeps its last measured value.
void look_for_failure(const Scans& scans, Field last, Assessment& assessment) {
  if (!assessment.limit) return;
  for (const Frame& frame : scans.frames) keep_last_measured(last, frame.values);
  const auto worst = highest_of(last);
  if (worst == last.end() || *worst < *assessment.limit) return;
  assessment.failed = true;
  assessment.likeliest = place_of(scans.grid, worst - last.cbegin(), 1);
  assessment.remarks.push_back(
      assessment.peak >= assessment.limit
          ? fmt::format("The newest scan has reached the limit of {:g}.", *assessment.limit)
          : fmt::format("A cell had reached the limit of {:g}, and has not been measured since.",
                        *assessment.limit));
}

bool fits_poorly(const Diagnostics& diagnostics) {
  const auto is_far_off = [](const Diagnostics::Quantile& step) {
    return step.observed > kPoorFitRatio || step.observed < 1 / kPoorFitRatio;
  };
  return diagnostics.variogram_error > 1 - 1 / kPoorFitRatio ||
         (diagnostics.chi_square_p < kPoorFitLevel &&
          std::ranges::any_of(diagnostics.chi_square, is_far_off));
}

// The gravest reason to distrust a fit, if there is one.
std::string doubt_about(const Fit& fit) {
  if (fit.scans < kFewestTrustedScans) {
    return fmt::format("The fit is based on only {}.", count_of(fit.scans, "scan"));
  }
  if (fit.termination != Termination::converged) return "The fit did not converge.";
  const Diagnostics& diagnostics = fit.diagnostics;
  if (std::abs(diagnostics.persistence) > kLargePersistence &&
      diagnostics.persistence_p < kPersistenceLevel) {
    return diagnostics.persistence > 0 ? "The same cells differ from the model repeatedly: a "
                                         "covariate that marks where damage starts may be missing."
                                       : "Changes tend to reverse at the next scan, as scanner "
                                         "noise does. The model treats them as real changes.";
  }
  return fits_poorly(diagnostics) ? "The model describes these scans poorly." : "";
}

void judge_fit(std::size_t scans_given, Assessment& assessment) {
  const Fit& fit = assessment.fit;
  auto& remarks = assessment.remarks;
  const std::string doubt = doubt_about(fit);
  assessment.well_founded = doubt.empty();
  if (!doubt.empty()) remarks.push_back(doubt);
  if (fit.scans < scans_given) {
    remarks.push_back(
        fmt::format("The fit leaves out {}. Such scans are mostly empty, were repeated "
                    "immediately, or came before a long gap.",
                    count_of(scans_given - fit.scans, "scan")));
  }
}

void look_ahead(const AssessmentOptions& options, Assessment& assessment) {
  const Fit& fit = assessment.fit;
  const Passage& passage = assessment.passage.emplace(first_passage(
      fit, {.limit = *options.limit, .horizon = options.horizon, .seed = options.seed}));
  if (const auto first = std::ranges::max_element(passage.map); *first > 0) {
    assessment.likeliest = place_of(fit.grid, first - passage.map.begin(), *first);
  }
  if (fit.model.propagation.decay < kCompounding && assessment.likeliest &&
      fit.model.propagation.decay < -3 * fit.standard_errors.propagation.decay) {
    assessment.remarks.emplace_back(
        "The decay is negative, so the window assumes that the damage keeps growing "
        "exponentially.");
  }
  if (passage.simulated_until < options.horizon && passage.window.p_beyond_horizon > 0) {
    assessment.remarks.push_back(fmt::format(
        "Only {:.0f} scan intervals were simulated. A later failure counts as beyond the horizon.",
        passage.simulated_until / fit.interval));
  }
}

}  // namespace

Assessment assess(const Scans& scans, const AssessmentOptions& options) {
  Assessment assessment{.grid = scans.grid, .limit = options.limit, .fit = fit(scans, options.fit)};
  look_at_newest(scans, assessment);
  look_for_failure(scans, options.earlier, assessment);
  if (!assessment.fit.usable) {
    assessment.remarks.push_back("There is no fit, because " + assessment.fit.reason + ".");
    return assessment;
  }

  judge_fit(scans.frames.size(), assessment);
  if (!options.limit) {
    assessment.remarks.emplace_back("No limit is set, so there is no window.");
  } else if (!assessment.failed) {
    look_ahead(options, assessment);
  }
  return assessment;
}

}  // namespace patina::surface
