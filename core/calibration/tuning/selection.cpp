#include "core/calibration/tuning/selection.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/statistics.h"

namespace patina {
namespace {

constexpr std::size_t kMostFolds = 12;
constexpr std::size_t kNoFold = kMostFolds;
constexpr double kLeastGain = 0.1;    // Of the variation.
constexpr double kConfidence = 0.99;  // That there is a gain at all.

// A count that barely moves, or stops early in life, varies little and predicts nothing.
constexpr double kFewestEvents = 10;
constexpr double kLeastLateShare = 0.25;

std::size_t fold_of(const LifeGroups& life) {
  return life.platform % kMostFolds;
}

// One definition, as it looks from the lives outside one fold.
class Training {
 public:
  Training(std::span<const Count> counts, std::span<const LifeGroups> lives, std::size_t left_out)
      : counts_(counts), lives_(lives), left_out_(left_out) {
    for (std::size_t i = 0; i < lives.size(); ++i) {
      coatings_.resize(std::max(coatings_.size(), lives[i].coating + 1));
      if (fold_of(lives[i]) == left_out) continue;
      coatings_[lives[i].coating].add(counts[i]);
      pool_.add(counts[i]);
    }
  }

  bool ticks() const {
    return pool_.all >= kFewestEvents * pool_.lives && pool_.late >= kLeastLateShare * pool_.all;
  }

  // The square of a life's relative distance from its coating's mean count.
  double error(std::size_t life) const {
    const Totals& own = coatings_[lives_[life].coating];
    const Totals& totals = own.lives >= 2 && own.all > 0 ? own : pool_;
    if (totals.all == 0) return 1;  // No events: as far off as a count of zero.
    const double off = counts_[life].all * totals.lives / totals.all - 1;
    return off * off;
  }

  double cv() const {
    double sum = 0;
    for (std::size_t i = 0; i < lives_.size(); ++i) {
      if (fold_of(lives_[i]) != left_out_) sum += error(i);
    }
    return std::sqrt(sum / pool_.lives);
  }

 private:
  struct Totals {
    double lives = 0;
    double all = 0;
    double late = 0;

    void add(Count count) { *this = {lives + 1, all + count.all, late + count.late}; }
  };

  std::span<const Count> counts_;
  std::span<const LifeGroups> lives_;
  std::size_t left_out_;
  std::vector<Totals> coatings_;
  Totals pool_;
};

std::size_t least_varying(std::span<const std::vector<Count>> counts,
                          std::span<const LifeGroups> lives, std::size_t left_out) {
  std::size_t best = 0;
  double least = Training(counts[0], lives, left_out).cv();
  for (std::size_t i = 1; i < counts.size(); ++i) {
    const Training training(counts[i], lives, left_out);
    if (training.ticks() && training.cv() < least) {
      best = i;
      least = training.cv();
    }
  }
  return best;
}

// Each fold's mean error, with the given definition and with the one that the other folds choose.
struct HeldOut {
  std::vector<double> given;
  std::vector<double> searched;
};

HeldOut cross_validate(std::span<const std::vector<Count>> counts,
                       std::span<const LifeGroups> lives) {
  HeldOut errors;
  for (std::size_t fold = 0; fold < kMostFolds; ++fold) {
    const auto mean_error = [&](std::size_t candidate) {
      const Training training(counts[candidate], lives, fold);
      std::vector<double> squares;
      for (std::size_t i = 0; i < lives.size(); ++i) {
        if (fold_of(lives[i]) == fold) squares.push_back(training.error(i));
      }
      return mean(squares);
    };
    if (std::ranges::find(lives, fold, fold_of) == lives.end()) continue;
    errors.given.push_back(mean_error(0));
    errors.searched.push_back(mean_error(least_varying(counts, lives, fold)));
  }
  return errors;
}

// A paired t-test over the folds.
bool clearly_gains(const HeldOut& errors) {
  std::vector<double> gains;
  for (std::size_t i = 0; i < errors.given.size(); ++i) {
    gains.push_back(std::sqrt(errors.given[i]) - std::sqrt(errors.searched[i]));
  }
  const auto folds = static_cast<double>(gains.size());
  const double margin =
      student_t_quantile(kConfidence, folds - 1) * std::sqrt(variance(gains) / folds);
  return mean(gains) > margin &&
         std::sqrt(mean(errors.searched)) <= (1 - kLeastGain) * std::sqrt(mean(errors.given));
}

}  // namespace

Selection select_definition(std::span<const std::vector<Count>> counts,
                            std::span<const LifeGroups> lives) {
  const std::size_t best = least_varying(counts, lives, kNoFold);
  const HeldOut errors = cross_validate(counts, lives);
  EventChoice choice{.changed = best != 0 && clearly_gains(errors),
                     .candidates = static_cast<int>(counts.size()),
                     .given_cv = Training(counts[0], lives, kNoFold).cv(),
                     .best_cv = Training(counts[best], lives, kNoFold).cv(),
                     .held_out_cv = std::sqrt(mean(errors.searched))};
  choice.reason =
      fmt::format("on held-out platforms the search gave a CV of {:.2f} against {:.2f}: {}",
                  choice.held_out_cv, std::sqrt(mean(errors.given)),
                  choice.changed ? "a clear gain" : "no consistent gain across platforms");
  return {choice.changed ? best : 0, choice};
}

}  // namespace patina
