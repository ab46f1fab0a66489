#include "core/methods/surface/first_passage.h"

#include <algorithm>
#include <cmath>

#include "core/methods/surface/coordinates.h"
#include "core/methods/surface/kernel.h"
#include "core/methods/surface/noise.h"
#include "core/methods/surface/transition.h"

namespace patina::surface {
namespace {

// Work is counted in multiplications, of which a core does a few billion a second. Runs go on until
// the usual work is spent; the fewest are always made, and are cut short at the most.
constexpr int kFewestRuns = 100;
constexpr int kMostRuns = 2000;
constexpr double kUsualWork = 2e9;
constexpr double kMostWork = 2e10;
constexpr double kWorkBesideKernel = 12;  // For each cell and step.
constexpr double kKernelCutoff = 1e-4;
constexpr Index kBankedFields = 256;

// Fresh noise would cost far more than propagating it. So each step mixes two banked fields, with
// random signs. Each cell's variance over the bank is made exact, or luck would show in the map.
class NoiseBank {
 public:
  NoiseBank(const Fit& fit, Random& random) : fields_(fit.grid.cells(), kBankedFields) {
    const Noise noise(fit.grid, fit.model.covariance);
    for (Index i = 0; i < kBankedFields; ++i) fields_.col(i) = noise.draw(random);
    const double norm = std::sqrt(fit.model.covariance.at(0) * kBankedFields / 2);
    for (Index cell = 0; cell < fields_.rows(); ++cell) {
      fields_.row(cell) *= norm / fields_.row(cell).norm();
    }
  }

  void add_to(Vector& field, Random& random) const {
    const auto first = static_cast<Index>(random.below(kBankedFields));
    const auto second = first + 1 + static_cast<Index>(random.below(kBankedFields - 1));
    const std::uint64_t signs = random();
    field += ((signs & 1) != 0 ? 1.0 : -1.0) * fields_.col(first) +
             ((signs & 2) != 0 ? 1.0 : -1.0) * fields_.col(second % kBankedFields);
  }

 private:
  Matrix fields_;
};

// One of the models that the scans leave plausible.
Model draw_model(const Fit& fit, Random& random) {
  Model model = fit.model;
  std::vector<double> x = coordinates_of(fit.grid, model.propagation).x;
  for (const std::vector<double>& shift : fit.shifts) {
    const double z = random.normal();
    auto by = shift.begin();
    for (double& coordinate : x) coordinate += z * *by++;
    for (double& beta : model.beta) beta += z * *by++;
  }
  model.propagation = propagation_at(fit.grid, x);
  return model;
}

struct Crossing {
  double steps = kNever;
  Index cell = 0;
};

class Future {
 public:
  Future(const Fit& fit, double limit, Random& random)
      : fit_(fit),
        usual_taps_(Kernel(fit.grid, fit.model.propagation, 1, kKernelCutoff).size()),
        noise_(fit, random),
        limits_(fit.grid.cells()) {
    for (Index cell = 0; const bool watched : fit.present.watched) {
      limits_[cell++] = watched ? limit : kNever;
    }
  }

  double work_of_step() const {
    return static_cast<double>(limits_.size()) *
           (static_cast<double>(usual_taps_) + kWorkBesideKernel);
  }

  Crossing run(int steps, Random& random) const {
    const Model model = draw_model(fit_, random);
    const Kernel kernel(fit_.grid, model.propagation, 1, kKernelCutoff);
    const Vector generated = rate_of_generation(fit_.grid, fit_.present.covariates, model.beta);

    Vector field = Eigen::Map<const Vector>(fit_.present.values.data(), limits_.size());
    for (int step = 0; step < steps; ++step) {
      Vector next = kernel.apply(field) + generated;
      noise_.add_to(next, random);
      if ((next - limits_).maxCoeff() >= 0) {
        Crossing crossing = first_between(field, next);
        crossing.steps += step;
        return crossing;
      }
      field.swap(next);
    }
    return {};
  }

 private:
  Crossing first_between(const Vector& before, const Vector& after) const {
    Crossing first;
    for (Index cell = 0; cell < after.size(); ++cell) {
      if (!(after[cell] >= limits_[cell])) continue;
      // A gap in the newest scan may have been kriged to above the limit.
      const double to_go = limits_[cell] - before[cell];
      const double share = to_go > 0 ? to_go / (after[cell] - before[cell]) : 0;
      if (share < first.steps) first = {share, cell};
    }
    return first;
  }

  const Fit& fit_;
  std::size_t usual_taps_;
  NoiseBank noise_;
  Vector limits_;
};

}  // namespace

Passage first_passage(const Fit& fit, const PassageOptions& options) {
  Random random(options.seed);
  const Future future(fit, options.limit, random);
  const double steps = std::min(std::ceil(options.horizon / fit.interval),
                                std::ceil(kMostWork / kFewestRuns / future.work_of_step()));

  Passage passage{.map = std::vector<double>(fit.grid.cells()),
                  .simulated_until = std::min(options.horizon, steps * fit.interval)};
  std::vector<double> times;
  double work = 0;
  for (; passage.runs < (work < kUsualWork ? kMostRuns : kFewestRuns); ++passage.runs) {
    const Crossing crossing = future.run(static_cast<int>(steps), random);
    work += std::min(std::ceil(crossing.steps), steps) * future.work_of_step();
    times.push_back(crossing.steps * fit.interval);
    if (times.back() <= options.horizon) ++passage.map[static_cast<std::size_t>(crossing.cell)];
  }
  for (double& probability : passage.map) probability /= passage.runs;
  passage.window = window_from_draws(std::move(times), options.horizon);
  return passage;
}

}  // namespace patina::surface
