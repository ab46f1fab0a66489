#include "core/methods/thickness/posterior.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/distributions.h"
#include "core/methods/thickness/grid.h"

namespace patina::thickness {
namespace {

constexpr GaugeError kPerfectGauge{.scale = 0, .exponent = 1, .spread = 0};
constexpr double kSettled = 0.01;  // mm between two iterations, as in the paper.
constexpr int kMostIterations = 50;
constexpr double kMostReadings = 1e9;

struct NormalPrior {
  double mean = 0;
  double sd = 0;
};

// The paper corrects each reading. We correct their mean, because that is what the curve was
// fitted to and checked against: being concave, it would fall short if applied to each.
Depth marginals(const std::vector<GridRow>& rows, double original, const GaugeError& gauge,
                const std::optional<NormalPrior>& prior = {}) {
  std::vector<Marginal::Slab> means;
  std::vector<Marginal::Slab> spreads;
  for (const GridRow& row : rows) {
    // A Gaussian that never quite vanishes, in case the correction moves the mean far from it.
    const double z = prior ? (gauge.corrected(row.middle()) - prior->mean) / prior->sd : 0;
    const double belief = std::exp(-std::min(z * z / 2, 500.0));
    const double stretch = gauge.stretch(row.middle());
    double weight = 0;
    for (const Marginal::Slab& slab : row.spreads) {
      spreads.push_back({stretch * slab.low, stretch * slab.high, belief * slab.weight});
      weight += belief * slab.weight;
    }
    means.push_back({gauge.corrected(row.low), gauge.corrected(row.high), weight});
  }
  return {.mean = {means, original, gauge.spread}, .sd = {spreads, original / 2}};
}

}  // namespace

Posterior infer(const Sample& sample, const PosteriorOptions& options) {
  const std::vector<GridRow> rows = posterior_grid(sample);
  const GaugeError gauge = options.gauge.value_or(kPerfectGauge);
  Posterior posterior{.gauged = marginals(rows, sample.original, kPerfectGauge),
                      .depth = marginals(rows, sample.original, gauge),
                      .readings = sample.count};
  if (!options.iterate) return posterior;

  // Equation 4: the next prior of the mean is N(the last mean, the last standard deviation).
  posterior.depth = posterior.gauged;
  while (++posterior.iterations < kMostIterations) {
    const NormalPrior prior{posterior.depth.mean.mean(), posterior.depth.sd.mean()};
    posterior.depth = marginals(rows, sample.original, gauge, prior);
    if (std::abs(posterior.depth.mean.mean() - prior.mean) < kSettled) break;
  }
  return posterior;
}

double accuracy_index(const Posterior& posterior, double reference_depth) {
  return (posterior.depth.mean.quantile(0.5) - reference_depth) / posterior.depth.mean.sd();
}

double finest_precision(const Posterior& posterior) {
  return normal_quantile(0.975) * posterior.depth.mean.error_sd();
}

// The half-width after n readings is about √(t²·sd²/n + floor²). Student's t is close to
// z·(1 + (z² + 1)/4n), which adds (z² + 1)/2 readings to the number that z alone asks for.
std::optional<std::int64_t> more_readings_for(const Posterior& posterior, double precision) {
  const Estimate now = posterior.depth.mean.estimate();
  if ((now.high - now.low) / 2 <= precision) return 0;

  const double room = precision * precision - std::pow(finest_precision(posterior), 2);
  const double z = normal_quantile(0.975);
  const double needed = std::pow(z * posterior.depth.sd.quantile(0.5), 2) / room + (z * z + 1) / 2;
  if (room <= 0 || needed > kMostReadings) return std::nullopt;
  return std::max<std::int64_t>(1, std::llround(std::ceil(needed)) - posterior.readings);
}

}  // namespace patina::thickness
