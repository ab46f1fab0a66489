#include "core/methods/wlcusum/lingering.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>

#include "core/methods/numerics/statistics.h"
#include "core/methods/wlcusum/keep_last.h"

namespace patina {
namespace {

constexpr std::size_t kFewestSoundDryOffs = 8;
// Three months or more, so that the baseline remembers the last spell of damp weather.
constexpr std::size_t kMostSoundDryOffs = 96;
constexpr std::size_t kMostSuspectDryOffs = 48;
static_assert(kMostSuspectDryOffs <= kMostSoundDryOffs);
constexpr std::size_t kWindow = 3;

// A level is log(share + 0.03): shares below a few per cent are all alike, and all clean.
constexpr double kCleanShare = 0.03;
// The level that divides clean from lingering lies this far from the baseline toward the window,
constexpr double kTowardWindow = 0.5;
constexpr double kLeastRise = 0.5;  // and at least this far above the baseline.
constexpr double kRampWidth = 0.4;  // Levels near it count as partly one and partly the other.

// A blistered panel dries cleanly this often, relative to a sound one.
constexpr double kCleanWhenBlistered = 0.1;
// A dry-off gives no more evidence than its depth, taken within these bounds. So a declaration
// takes four deep ones, or six of the shallow ones at which a sound panel can linger all winter.
constexpr double kMostEvidenceIfShallow = 2.2;
constexpr double kMostEvidenceIfDeep = 3;
// Without a conductance to say that the surface did dry, lingering counts for this much.
constexpr double kWithoutConductance = 0.7;
// Dry-offs that are closer share their weather, and only the strongest of them counts.
constexpr Duration kIndependentAfter = 14 * kHour;

// Dry-offs are comparable while each of these differs by less than so much.
constexpr double kComparableLogDepth = 1.6;
constexpr double kComparableRh = 18;
constexpr double kComparableLogConductance = 1;
constexpr double kComparableSisters = 1.6;
// Each sound dry-off weighs this much of the next, which halves its weight in about 60. Otherwise a
// long summer of clean ones would outweigh the present season.
constexpr double kOlderWeight = 0.988;
// Suspect dry-offs count a little, or a baseline from one season could never learn of the next.
constexpr double kSuspectWeight = 0.1;
// The share of the evidence that is judged given the sisters. It is under half, since sisters that
// fail together would otherwise excuse each other.
constexpr double kSistersShare = 1.0 / 3;

// The prior is worth one dry-off. It has a sound panel linger at one deep dry-off in ten, and at
// about half of those of depth 2, or that end at 80 % RH, where sea salt is still wet.
constexpr double kPriorDryOffs = 1;
constexpr double kPriorWhenDeep = 0.1;
constexpr double kPriorHalfDepth = 2;
constexpr double kPriorHalfRh = 80;
constexpr double kPriorRhScale = 4;

float level_of(double share) {
  return static_cast<float>(std::log(share + kCleanShare));
}

// Summaries are read from users' files, so a dry-off can hold any numbers.
bool is_in_range(const DryOff& dry_off) {
  const auto within = [](double value, double low, double high) {
    return value >= low && value <= high;
  };
  const auto& [depth, rh, conductance] = dry_off.weather;
  return within(depth, 1e-3, 1e3) && within(rh, -1e3, 1e3) &&
         within(conductance.value_or(1), 1e-9, 1) && within(dry_off.lingering, 0, 1) &&
         within(dry_off.sisters.value_or(0), 0, 1);
}

double prior_chance(double depth, double rh) {
  const double shallow = 1 / (1 + std::pow(depth / kPriorHalfDepth, 4));
  const double damp = 1 / (1 + std::exp((kPriorHalfRh - rh) / kPriorRhScale));
  return std::lerp(kPriorWhenDeep, 1.0, std::max(shallow, damp));
}

// The result runs from 0 for a clean level to 1 for a lingering one.
double lingers(double level, double dividing) {
  return std::clamp(0.5 + (level - dividing) / kRampWidth, 0.0, 1.0);
}

// A kernel that is one at no difference, and falls smoothly to zero at the radius.
double biweight(double difference, double radius) {
  const double inside = std::max(1 - difference * difference / (radius * radius), 0.0);
  return inside * inside;
}

// The chance that a sound panel lingers: a weighted mean that starts from the prior.
class Chance {
 public:
  explicit Chance(double prior) : sum_(kPriorDryOffs * prior) {}

  void add(double lingered, double weight) {
    sum_ += weight * lingered;
    weight_ += weight;
  }

  // The Bernoulli log-likelihood ratio.
  double evidence(double lingered, double most) const {
    const double sound = sum_ / weight_;
    const double blistered = 1 - kCleanWhenBlistered * (1 - sound);
    return lingered * std::min(std::log(blistered / sound), most) +
           (1 - lingered) * std::log(kCleanWhenBlistered);
  }

 private:
  double sum_;
  double weight_ = kPriorDryOffs;
};

}  // namespace

// Lorden's bound, as for τ, assumes that a sound panel's chance of lingering is known. It is
// estimated, and in simulation a threshold that is a fifth higher makes up for that.
double threshold_of(const LingeringOptions& options) {
  return 1.2 * std::log(options.dry_offs_per_false_alarm);
}

LingeringCusum::Past LingeringCusum::Past::of(const DryOff& dry_off) {
  const auto& [depth, rh, conductance] = dry_off.weather;
  return {static_cast<float>(std::log(depth)), static_cast<float>(rh),
          static_cast<float>(std::log(conductance.value_or(1))), level_of(dry_off.lingering),
          dry_off.sisters ? level_of(*dry_off.sisters) : std::numeric_limits<float>::quiet_NaN()};
}

double LingeringCusum::Past::similarity(const Past& other) const {
  return biweight(log_depth - other.log_depth, kComparableLogDepth) *
         biweight(rh - other.rh, kComparableRh) *
         biweight(log_conductance - other.log_conductance, kComparableLogConductance);
}

std::optional<Evidence> LingeringCusum::add(const LingeringOptions& options,
                                            const DryOff& dry_off) {
  if (!is_in_range(dry_off)) return std::nullopt;
  const Past now = Past::of(dry_off);

  double step = 0;
  if (has_baseline()) {
    step = not_yet_counted(dry_off.time, evidence(now));
    if (step > 0 && !dry_off.weather.conductance) step *= kWithoutConductance;
  } else {
    baseline_until_ = dry_off.time;
  }
  cusum_.add(dry_off.time, step, threshold_of(options));

  lingering_ = dry_off.lingering;
  last_time_ = dry_off.time;
  suspect_.push_back(now);
  keep_last(suspect_, kMostSuspectDryOffs);
  if (cusum_.quiet()) accept_suspects();
  return Evidence{dry_off.time, step, baseline_until_, dry_off.lingering < kCleanShare};
}

void LingeringCusum::overrule(Time time) {
  if (cusum_.detected_at()) sound_.clear();
  accept_suspects();
  cusum_.restart(time);
}

bool LingeringCusum::has_baseline() const {
  return sound_.size() >= kFewestSoundDryOffs;
}

// The rise is estimated from the window of earlier dry-offs, so that none vouches for itself. The
// baseline's lower quartile stands for how the panel dries when the weather lets it.
double LingeringCusum::dividing_level() const {
  std::vector<double> levels;
  levels.reserve(sound_.size() + suspect_.size());
  for (const Past& past : sound_) levels.push_back(past.level);
  for (const Past& past : suspect_) levels.push_back(past.level);
  const double window = median({levels.end() - kWindow, levels.end()});

  const auto quartile = levels.begin() + std::ssize(sound_) / 4;
  std::nth_element(levels.begin(), quartile, levels.begin() + std::ssize(sound_));
  return *quartile + std::max(kTowardWindow * (window - *quartile), kLeastRise);
}

// The panel is compared with its own past at dry-offs in about the same weather, and again at those
// at which its sisters also behaved about the same.
[[gnu::flatten]] double LingeringCusum::evidence(const Past& now) const {
  const double dividing = dividing_level();
  const double depth = std::exp(now.log_depth);
  const double prior = prior_chance(depth, now.rh);
  const bool has_sisters = !std::isnan(now.sisters);
  Chance alone(prior);
  Chance given_sisters(has_sisters ? std::max(prior, lingers(now.sisters, dividing)) : prior);

  const auto compare = [&](const Past& past, double weight) {
    const double lingered = lingers(past.level, dividing);
    weight *= now.similarity(past);
    alone.add(lingered, weight);
    if (!has_sisters || std::isnan(past.sisters)) return;
    given_sisters.add(lingered, weight * biweight(past.sisters - now.sisters, kComparableSisters));
  };
  double recency = 1;
  for (const Past& past : std::views::reverse(sound_)) {
    compare(past, recency);
    recency *= kOlderWeight;
  }
  for (const Past& past : suspect_) compare(past, kSuspectWeight);

  const double lingered = lingers(now.level, dividing);
  const double most = std::clamp(depth, kMostEvidenceIfShallow, kMostEvidenceIfDeep);
  if (!has_sisters) return alone.evidence(lingered, most);
  return std::lerp(alone.evidence(lingered, most), given_sisters.evidence(lingered, most),
                   kSistersShare);
}

double LingeringCusum::not_yet_counted(Time time, double evidence) {
  const double faded = to_hours(time - last_time_) / to_hours(kIndependentAfter);
  const double counted = counted_ * std::clamp(1 - faded, 0.0, 1.0);
  counted_ = std::max(counted, evidence);
  return evidence > 0 ? counted_ - counted : evidence;
}

void LingeringCusum::accept_suspects() {
  keep_last(sound_, kMostSoundDryOffs - suspect_.size());
  sound_.reserve(sound_.size() + suspect_.size());  // Doubling would waste a third of the memory.
  sound_.insert(sound_.end(), suspect_.begin(), suspect_.end());
  suspect_ = std::vector<Past>();
}

}  // namespace patina
