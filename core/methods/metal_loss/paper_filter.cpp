#include "core/methods/metal_loss/paper_filter.h"

#include "core/methods/numerics/sampling.h"

namespace patina::metal_loss {
namespace {

// β walks without bound, and over decades its factor would overflow.
double arrhenius(double exponent) {
  return std::exp(std::clamp(exponent, -30.0, 30.0));
}

// A step of over a month stands for several of the paper's, between which a parameter has walked.
// This is the share of the whole step's walk that acts on the step's own loss.
double share_felt(double months) {
  return months > 1 ? (months - 1) / (2 * months) : 0;
}

struct PaperPaths {
  PaperOptions paper;
  Shocks shocks;
  std::vector<double> beta;
  std::vector<double> phi;

  void operator()(const Stretch& stretch, double ceiling, std::span<double> loss) {
    const double months = stretch.days / kMonth;
    const double root = std::sqrt(months);
    const double felt = share_felt(months);
    const auto for_beta = shocks.next();
    const auto for_phi = shocks.next();
    const auto for_loss = shocks.next();
    const auto for_weather = shocks.next();
    for (std::size_t path = 0; path < kPaths; ++path) {
      if (loss[path] >= ceiling) continue;
      const double beta_move = paper.beta_walk * root * for_beta[path];
      const double phi_move = paper.phi_walk * root * for_phi[path];
      const double b = beta[path] + felt * beta_move;
      const double coldness = stretch.coldness + stretch.year_to_year * for_weather[path];
      loss[path] += months * paper.nominal_loss * (phi[path] + felt * phi_move) *
                        arrhenius(b * coldness + b * b * stretch.swing / 2) +
                    paper.loss_walk * root * for_loss[path];
      beta[path] += beta_move;
      phi[path] += phi_move;
    }
  }
};

}  // namespace

void PaperFilter::start(const Options& options, double loss, Random& random) {
  const PaperOptions& paper = options.paper;
  for (int i = 0; i < paper.particles; ++i) {
    particles_.push_back({.beta = paper.beta.mean + paper.beta.sd * random.normal(),
                          .loss = loss,
                          .phi = paper.phi.mean,
                          .phi_variance = paper.phi.sd * paper.phi.sd});
  }
}

void PaperFilter::coast(const Options& options, const Stretch& stretch, Random& random) {
  const PaperOptions& paper = options.paper;
  const double months = stretch.days / kMonth;
  const double beta_walk = paper.beta_walk * std::sqrt(months);
  for (Particle& p : particles_) {
    const double gain = months * paper.nominal_loss * arrhenius(p.beta * stretch.coldness);
    p.loss += gain * p.phi;
    p.loss_variance += gain * (2 * p.covariance + gain * p.phi_variance) +
                       months * paper.loss_walk * paper.loss_walk;
    p.covariance += gain * p.phi_variance;
    p.phi_variance += months * paper.phi_walk * paper.phi_walk;
    p.beta += beta_walk * random.normal();
  }
}

void PaperFilter::measure(const Options& options, double loss, Random& random) {
  const double sd = options.measurement_sd.value_or(options.paper.measurement_sd);
  for (Particle& p : particles_) {
    const double variance = p.loss_variance + sd * sd;
    const double surprise = loss - p.loss;
    p.log_weight -= (surprise * surprise / variance + std::log(variance)) / 2;
    p.loss += p.loss_variance / variance * surprise;
    p.phi += p.covariance / variance * surprise;
    p.phi_variance -= p.covariance * p.covariance / variance;
    p.covariance *= sd * sd / variance;
    p.loss_variance *= sd * sd / variance;
  }
  const std::vector<double> weights = weights_of(particles_);
  if (degenerate(weights)) {
    resample(particles_, systematic_sample(weights, weights.size(), random.uniform()));
  }
}

Parameters PaperFilter::parameters() const {
  const std::vector<double> weights = weights_of(particles_);
  const auto mix = [&](auto part) { return mixture(particles_, weights, part); };
  return {.loss = mix([](const Particle& p) {
            return Normal{p.loss, root_of(p.loss_variance)};
          }),
          .beta = mix([](const Particle& p) {
            return Normal{p.beta, 0};
          }),
          .phi = mix([](const Particle& p) {
            return Normal{p.phi, root_of(p.phi_variance)};
          })};
}

Futures PaperFilter::futures(const Options& options) const {
  PaperPaths paths{.paper = options.paper};
  const auto for_loss = paths.shocks.next();
  const auto for_phi = paths.shocks.next();
  std::vector<double> loss;
  for (const std::size_t index : systematic_sample(weights_of(particles_), kPaths, 0.5)) {
    const Particle& p = particles_[index];
    const std::size_t path = loss.size();
    const double loss_sd = root_of(p.loss_variance);
    const double shared = loss_sd > 0 ? p.covariance / loss_sd : 0;
    loss.push_back(p.loss + loss_sd * for_loss[path]);
    paths.phi.push_back(p.phi + shared * for_loss[path] +
                        root_of(p.phi_variance - shared * shared) * for_phi[path]);
    paths.beta.push_back(p.beta);
  }
  return {std::move(loss), std::move(paths)};
}

}  // namespace patina::metal_loss
