#include "core/methods/hawkes/fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <Eigen/Cholesky>

#include "core/base/text.h"
#include "core/methods/hawkes/likelihood.h"
#include "core/methods/numerics/minimize.h"

namespace patina::hawkes {
namespace {

// A fit needs one event for each parameter.
constexpr std::size_t kFewestEvents = 3;
// The fastest decay that is scanned is set by the shortest gap but for one gap in this many, so
// that a few nearly tied events do not set it.
constexpr std::ptrdiff_t kGapsPerShortGap = 20;
// Times hold about 16 digits, so a decay this much faster than the record's length is lost in them.
constexpr double kWidestDecayRatio = 1e12;
// The scan's steps in log β are at most this long, which is a factor of about 7.
constexpr double kScanStep = 2;
// The search may move log μ and log ω this far. The bound only keeps their exponentials finite.
constexpr double kFarthestLogMove = 20;
// The search may take β past the scanned range by this factor, where the events call for it.
constexpr double kDecayHeadroom = 100;
// The search stops at steps of this share of a standard error.
constexpr double kStepTolerance = 1e-3;

struct Range {
  double low;
  double high;
};

std::string fault_in(const Series& series) {
  if (series.marks.size() != series.times.size()) return "each event needs one mark";
  const auto inside = [&](double time) { return time >= series.start && time <= series.end; };
  if (!std::isfinite(series.end - series.start) || series.end < series.start ||
      !std::ranges::all_of(series.times, inside) || !std::ranges::is_sorted(series.times)) {
    return "times must be finite, in order and within the series' span";
  }
  const auto positive = [](double mark) { return mark > 0 && std::isfinite(mark); };
  return std::ranges::all_of(series.marks, positive) ? "" : "marks must be positive";
}

// Excitation that outlasts the record cannot be told from a trend, and the events say little about
// any that dies well within their shortest gaps.
std::optional<Range> decay_range(std::span<const Series> series) {
  std::vector<double> gaps;
  double longest = 0;
  for (const Series& one : series) {
    longest = std::max(longest, one.end - one.start);
    for (std::size_t i = 1; i < one.times.size(); ++i) {
      if (one.times[i] > one.times[i - 1]) gaps.push_back(one.times[i] - one.times[i - 1]);
    }
  }
  if (!(longest > 0)) return {};
  if (gaps.empty()) return Range{1 / longest, 1 / longest};
  const auto short_gap = gaps.begin() + std::ssize(gaps) / kGapsPerShortGap;
  std::ranges::nth_element(gaps, short_gap);
  return Range{1 / longest, std::min(1 / *short_gap, kWidestDecayRatio / longest)};
}

DailyProfile daily_profile(std::span<const Series> series, const FitOptions& options) {
  if (options.background == FitOptions::Background::constant) return {};
  DailyDensity density;
  for (const Series& one : series) {
    for (const double time : one.times) density.add(time / options.day_length);
  }
  return density.profile({}, 2, options.day_length);
}

// The likelihood can have several peaks in β, so each order of magnitude is tried.
Parameters scan_decays(const Likelihood& likelihood, Range decays) {
  const double span = std::log(decays.high / decays.low);
  const int steps = static_cast<int>(std::ceil(span / kScanStep));
  auto best = likelihood.profile(decays.low);
  for (int step = 1; step <= steps; ++step) {
    const auto tried = likelihood.profile(decays.low * std::exp(span * step / steps));
    if (tried.second > best.second) best = tried;
  }
  return best.first;
}

Eigen::Vector3d gradient_by_logs(const Likelihood::Value& value, const Parameters& at) {
  return {value.gradient[0] * at.mu, value.gradient[1] * at.omega, value.gradient[2] * at.beta};
}

// The observed information, for each parameter as a share of its value.
Eigen::Matrix3d information_at(const Likelihood& likelihood, const Parameters& at) {
  const Eigen::DiagonalMatrix<double, 3> sizes(at.mu, at.omega, at.beta);
  return sizes * Eigen::Matrix3d::Map(likelihood.information(at).data()) * sizes;
}

// Searches in logarithms, each in units of about its standard error.
Termination maximize(const Likelihood& likelihood, Range decays, Parameters& best) {
  const Parameters start = best;
  const Eigen::Vector3d unit = information_at(likelihood, start)
                                   .diagonal()
                                   .cwiseAbs()
                                   .cwiseMax(1)
                                   .cwiseSqrt()
                                   .cwiseInverse();
  const auto parameters_at = [&](std::span<const double> x) {
    return Parameters{start.mu * std::exp(unit[0] * x[0]), start.omega * std::exp(unit[1] * x[1]),
                      start.beta * std::exp(unit[2] * x[2])};
  };
  const auto objective = [&](std::span<const double> x, std::span<double> gradient) {
    const Parameters parameters = parameters_at(x);
    const auto value = likelihood.at(parameters);
    if (!gradient.empty()) {
      Eigen::Vector3d::Map(gradient.data()) =
          -gradient_by_logs(value, parameters).cwiseProduct(unit);
    }
    return -value.log_likelihood;
  };
  const Minimum top =
      minimize_smooth(objective, {0, 0, 0},
                      {.lower = {-kFarthestLogMove / unit[0], -kFarthestLogMove / unit[1],
                                 std::log(decays.low / start.beta) / unit[2]},
                       .upper = {kFarthestLogMove / unit[0], kFarthestLogMove / unit[1],
                                 std::log(kDecayHeadroom * decays.high / start.beta) / unit[2]},
                       .tolerance = kStepTolerance});
  best = parameters_at(top.x);
  return top.termination;
}

std::optional<Parameters> standard_errors(const Likelihood& likelihood, const Parameters& best) {
  const Eigen::LLT<Eigen::Matrix3d> factor(information_at(likelihood, best));
  if (factor.info() != Eigen::Success) return {};
  const Eigen::Vector3d relative = factor.solve(Eigen::Matrix3d::Identity()).diagonal().cwiseSqrt();
  if (!relative.allFinite()) return {};
  return Parameters{best.mu * relative[0], best.omega * relative[1], best.beta * relative[2]};
}

// Boost.Math has this only from version 1.75.
double kolmogorov_tail(double x) {
  // Outside these bounds the tail is within 1e-12 of one, or under 1e-30. Between them, 30 terms of
  // the alternating series give full precision.
  if (x < 0.2) return 1;
  if (x > 6) return 0;
  double sum = 0;
  for (int k = 30; k >= 1; --k) sum = std::exp(-2 * k * k * x * x) - sum;
  return std::min(2 * sum, 1.0);
}

RescalingCheck check_rescaling(const std::vector<double>& sorted_gaps) {
  if (sorted_gaps.empty()) return {};
  const auto count = static_cast<double>(sorted_gaps.size());
  double distance = 0;
  double rank = 0;
  for (const double gap : sorted_gaps) {
    const double level = 1 - std::exp(-gap);
    distance = std::max({distance, level - rank / count, (rank + 1) / count - level});
    ++rank;
  }
  // Stephens' correction for a finite sample.
  const double root = std::sqrt(count);
  return {distance, kolmogorov_tail(distance * (root + 0.12 + 0.11 / root))};
}

std::string warnings_about(const FitSummary& summary) {
  std::vector<std::string> warnings;
  if (summary.termination != Termination::converged)
    warnings.emplace_back("the search stopped before it converged");
  if (summary.process.parameters.omega == 0)
    warnings.emplace_back("the events do not excite each other, so beta has no meaning");
  if (summary.process.branching_ratio() >= 1)
    warnings.emplace_back(
        "the branching ratio is not below 1, so the fitted rate grows without bound");
  return join(warnings, "; ");
}

}  // namespace

FitSummary fit(std::span<const Series> series, const FitOptions& options) {
  FitSummary summary;
  double marks = 0;
  for (const Series& one : series) {
    summary.message = fault_in(one);
    if (!summary.message.empty()) return summary;
    summary.events += one.times.size();
    marks += std::reduce(one.marks.begin(), one.marks.end());
  }
  const auto decays = decay_range(series);
  if (summary.events < kFewestEvents || !decays || !(options.day_length > 0)) {
    summary.message = "a fit needs at least three events, over some span of time";
    return summary;
  }

  const auto events = static_cast<double>(summary.events);
  summary.process.mean_mark = marks / events;
  summary.process.daily = daily_profile(series, options);
  const Likelihood likelihood(series, summary.process.daily);

  Parameters& best = summary.process.parameters = scan_decays(likelihood, *decays);
  summary.termination = Termination::converged;  // Without excitation, the scan's maximum is exact.
  if (best.omega > 0) {
    // A search that fails part of the way still leaves a point no worse than the scan's.
    if (maximize(likelihood, *decays, best) != Termination::converged)
      summary.termination = Termination::no_convergence;
    summary.standard_errors = standard_errors(likelihood, best);
  }
  summary.log_likelihood = likelihood.at(best).log_likelihood;
  if (!std::isfinite(summary.log_likelihood)) {
    summary.termination = Termination::numerical_failure;
    summary.message = "the times or marks are too extreme to compute with";
    return summary;
  }

  summary.usable = true;
  summary.message = warnings_about(summary);
  summary.rescaled_gaps = likelihood.rescaled_gaps(best);
  std::ranges::sort(summary.rescaled_gaps);
  summary.rescaling = check_rescaling(summary.rescaled_gaps);
  return summary;
}

}  // namespace patina::hawkes
