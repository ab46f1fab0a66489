#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "core/methods/thickness/assessment.h"
#include "core/methods/thickness/truncated_normal.h"

namespace patina::thickness {

inline constexpr double kUsualNoise = 0.02;

// A simulated survey of a plate whose ceiling is its original thickness.
inline Sample survey_of(const TruncatedNormal& depth, int count, Random& random) {
  std::vector<double> readings(static_cast<std::size_t>(count));
  for (double& reading : readings) {
    reading = depth.ceiling - depth.draw(random);
    reading += kUsualNoise * random.normal();
  }
  return summarize(depth.ceiling, readings, kUsualNoise);
}

// Woloszyk and Garbatov's Table 1: the mean remaining thickness in mm, by weighing and by gauge.
struct Specimen {
  double original = 0;
  double weighed = 0;
  std::array<double, 2> sides = {};
};
inline constexpr std::array<Specimen, 9> kSpecimens = {{{5, 4.638, {4.735, 4.682}},
                                                        {5, 3.948, {4.051, 4.121}},
                                                        {5, 4.320, {4.410, 4.318}},
                                                        {6, 5.192, {5.428, 5.355}},
                                                        {6, 4.778, {5.081, 5.034}},
                                                        {6, 5.600, {5.865, 5.753}},
                                                        {8, 6.896, {7.301, 7.312}},
                                                        {8, 7.453, {7.557, 7.633}},
                                                        {8, 6.213, {6.719, 6.691}}}};

// The paper's readings are not published. These have a given plain average, and depths spread
// evenly from a tenth of their mean to nearly twice it.
inline Sample survey_averaging(double original, double average, int count) {
  std::vector<double> readings(static_cast<std::size_t>(count));
  for (int i = 0; double& reading : readings) {
    reading = original - (original - average) * (0.1 + 1.8 * i++ / (count - 1));
  }
  return summarize(original, readings, kUsualNoise);
}

struct WeighingErrors {
  double corrected = 0;
  double plain = 0;
};

// The mean absolute error against weighing, over both sides of every specimen.
inline WeighingErrors errors_against_weighing(int readings) {
  WeighingErrors errors;
  for (const auto& [original, weighed, sides] : kSpecimens) {
    for (const double average : sides) {
      const Sample sample = survey_averaging(original, average, readings);
      const double estimate = infer(sample, {}).depth.mean.quantile(0.5);
      errors.corrected += std::abs(original - weighed - estimate) / (2 * kSpecimens.size());
      errors.plain += std::abs(original - weighed - sample.plain_mean) / (2 * kSpecimens.size());
    }
  }
  return errors;
}

}  // namespace patina::thickness
