#include "core/methods/lifetime/fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/base/parallel.h"
#include "core/methods/lifetime/pace_fit.h"
#include "core/methods/lifetime/season_fit.h"
#include "core/methods/lifetime/trial.h"

namespace patina::lifetime {
namespace {

constexpr double kLeastVariation = 0.05;
constexpr std::size_t kMostMixedRules = 6;
constexpr double kLeastWeight = 0.01;

struct Candidate {
  Rule rule;  // Its weight is the prior's, until it has been scored.
  double score = 0;
  ThresholdSummary fitted;

  std::optional<Clock> single_clock() const {
    const auto* found = std::ranges::find(rule.exponents, 1.0);
    if (found == rule.exponents.end()) return {};
    return static_cast<Clock>(found - rule.exponents.begin());
  }
};

// Copies of the calendar would add nothing but prior weight to it.
std::string reason_to_leave_out(const PaceSummary& pace) {
  if (pace.share_running == 0) return "it stayed at zero";
  if (pace.share_running < 0.5) return "it grew on too few panels";
  if (pace.variation < kLeastVariation) return "it grew in step with age on every panel";
  return "";
}

// One clock in proportion is the simplest physics, so it has most of the prior. Wear may also grow
// more slowly or faster than a clock's rate, or have two causes.
std::vector<Candidate> candidates_from(const std::vector<Clock>& clocks) {
  std::vector<Candidate> candidates;
  const auto offer = [&](double prior, Clock first, double exponent, Clock second) {
    Rule rule{.weight = prior};
    rule.exponents[first] += exponent;
    rule.exponents[second] += 1 - exponent;
    candidates.push_back({rule});
  };
  const auto count = static_cast<double>(clocks.size());
  offer(0.15, age, 1, age);
  for (const Clock clock : clocks) {
    offer(0.5 / count, clock, 1, age);
    offer(0.1 / count, clock, 0.5, age);
    offer(0.1 / count, clock, 1.5, age);
    for (const Clock other : clocks) {
      if (other > clock) offer(0.15 / (count * (count - 1) / 2), clock, 0.5, other);
    }
  }
  return candidates;
}

// Kish's design effect: by how much a platform's panels say less than as many independent ones.
double design_effect(std::span<const Life> lives, double correlation) {
  std::map<std::size_t, double> sizes;
  for (const Life& life : lives) sizes[life.platform] += 1;
  double companions = 0;
  for (const Life& life : lives) companions += sizes[life.platform] - 1;
  return 1 + correlation * companions / static_cast<double>(lives.size());
}

void normalise(std::vector<Candidate>& candidates) {
  double total = 0;
  for (const Candidate& candidate : candidates) total += candidate.rule.weight;
  for (Candidate& candidate : candidates) candidate.rule.weight /= total;
}

// Every single clock stays, however light, for platforms that lack the better ones' sensors.
void weigh_and_prune(std::vector<Candidate>& candidates, double best_score, double temperature) {
  for (Candidate& candidate : candidates) {
    candidate.rule.weight *=
        std::exp(std::max((candidate.score - best_score) / temperature, -200.0));
  }
  normalise(candidates);
  std::ranges::stable_sort(candidates, std::greater(),
                           [](const auto& one) { return one.rule.weight; });
  std::vector<Candidate> kept;
  std::size_t mixed = 0;
  for (const Candidate& candidate : candidates) {
    if (candidate.single_clock() ||
        (candidate.rule.weight >= kLeastWeight && mixed++ < kMostMixedRules)) {
      kept.push_back(candidate);
    }
  }
  candidates = std::move(kept);
  normalise(candidates);
}

}  // namespace

FitSummary fit(std::span<const Life> lives, const FitOptions& options) {
  FitSummary summary;
  const auto failures = static_cast<double>(std::ranges::count_if(lives, &Life::failed));
  if (failures == 0) return summary;

  const FleetSeasons weather =
      options.outdoors ? fit_seasons(lives, options.wet_hours) : FleetSeasons();
  summary.days_of_weather = weather.days;
  std::vector<Clock> clocks;
  PerClock<bool> needed{};
  needed[age] = true;
  for (const Clock clock : kClocks) {
    if (clock == age || options.age_alone) continue;
    const PaceSummary pace = fit_pace(clock, lives, weather.seen[clock], weather.days);
    summary.model.paces[clock] = pace.pace;
    summary.clocks[clock].left_out = reason_to_leave_out(pace);
    needed[clock] = summary.clocks[clock].left_out.empty();
    if (needed[clock]) clocks.push_back(clock);
  }

  const Trial trial(lives, summary.model.paces, needed);
  std::vector<Candidate> candidates = candidates_from(clocks);
  if (!clocks.empty()) {
    parallel_for(candidates.size(), [&](std::size_t i) {
      const auto& exponents = candidates[i].rule.exponents;
      const double flattery =
          std::inner_product(exponents.begin(), exponents.end(), options.flattery.begin(), 0.0);
      candidates[i].score = trial.cross_validate(exponents) - failures * flattery;
    });
  }
  const double age_score = candidates.front().score;
  const Candidate best = std::ranges::max(candidates, {}, &Candidate::score);
  summary.correlation = trial.fit(best.rule.exponents).correlation;
  weigh_and_prune(candidates, best.score, design_effect(lives, summary.correlation));

  parallel_for(candidates.size(), [&](std::size_t i) {
    candidates[i].fitted = trial.fit(candidates[i].rule.exponents);
  });
  for (Candidate& candidate : candidates) {
    candidate.rule.thresholds = candidate.fitted.thresholds;
    summary.model.rules.push_back(candidate.rule);
    const auto clock = candidate.single_clock();
    if (clock) summary.clocks[*clock] = {"", candidate.fitted.spread, candidate.score - age_score};
    if (clock == age) {
      const Threshold& pool = candidate.rule.thresholds.pool;
      summary.model.fallback = {pool.location, std::max(1.0, pool.scale), 4};
    }
  }
  allow_for_shared_weather(summary.model, weather.days);
  for (const Clock clock : kClocks) summary.model.paces[clock].site = weather.ahead[clock];
  summary.usable = true;
  return summary;
}

}  // namespace patina::lifetime
