#include "core/methods/tails/decay.h"

#include <algorithm>
#include <cmath>

namespace patina {
namespace {

constexpr std::size_t kFewestSamples = 4;  // One more than the parameters.
constexpr double kOffsetDoubt = 9;         // The F statistic at which B is halved.
constexpr double kMostTausInAStep = 2;

// Centred sums of products of the value y, its running integral s, and the time t.
struct Moments {
  double ss = 0;
  double st = 0;
  double tt = 0;
  double sy = 0;
  double ty = 0;
  double yy = 0;
};

Moments moments_of(std::span<const Sample> samples) {
  Moments sums;
  double s = 0;
  double t = 0;
  double sum_s = 0;
  double sum_t = 0;
  double sum_y = 0;
  Sample previous = samples.front();
  for (const Sample& sample : samples) {
    const double step = to_hours(sample.time - previous.time);
    const double y = sample.value;
    s += (previous.value + y) / 2 * step;
    t += step;
    sums = {sums.ss + s * s, sums.st + s * t, sums.tt + t * t,
            sums.sy + s * y, sums.ty + t * y, sums.yy + y * y};
    sum_s += s;
    sum_t += t;
    sum_y += y;
    previous = sample;
  }
  const auto n = static_cast<double>(samples.size());
  return {sums.ss - sum_s * sum_s / n, sums.st - sum_s * sum_t / n, sums.tt - sum_t * sum_t / n,
          sums.sy - sum_s * sum_y / n, sums.ty - sum_t * sum_y / n, sums.yy - sum_y * sum_y / n};
}

}  // namespace

// The curve solves y' = -k·(y - B) with k = 1/τ. Integrated, that is y = y₀ - k·∫y + k·B·t: a
// linear regression, which needs no starting guess and cannot fail to converge.
std::optional<Decay> fit_decay(std::span<const Sample> samples) {
  if (samples.size() < kFewestSamples) return std::nullopt;
  const Moments m = moments_of(samples);
  const double determinant = m.ss * m.tt - m.st * m.st;
  if (determinant <= 0 || m.yy <= 0) return std::nullopt;

  // On a short tail B and τ stand in for each other, so B shrinks unless it is clearly there.
  const double free_drift = (m.ty * m.ss - m.sy * m.st) / determinant;
  const double gained = free_drift * free_drift * determinant / m.ss;
  const double noise =
      std::max(m.yy - m.sy * m.sy / m.ss - gained, 0.0) / static_cast<double>(samples.size() - 3);
  const double drift =
      free_drift > 0 ? free_drift * gained / (gained + kOffsetDoubt * noise) : 0;  // k·B
  const double rate = (drift * m.st - m.sy) / m.ss;

  // At steps of h the trapezoid rule sees a rate of (2/h)·tanh(h/2τ), not 1/τ.
  const double step = to_hours(samples.back().time - samples.front().time) /
                      static_cast<double>(samples.size() - 1);
  const double seen = rate * step / 2;
  if (seen <= 0 || seen > std::tanh(kMostTausInAStep / 2)) return std::nullopt;
  return Decay{.tau_h = step / (2 * std::atanh(seen)),
               .offset = drift / rate,
               .r_squared = (m.sy * m.sy / m.ss + (free_drift > 0 ? gained : 0)) / m.yy};
}

}  // namespace patina
