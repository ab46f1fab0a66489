#include "core/methods/numerics/sampling.h"

#include <utility>

#include "core/methods/numerics/distributions.h"

namespace patina {

std::vector<std::size_t> systematic_sample(std::span<const double> weights, std::size_t count,
                                           double offset) {
  std::vector<std::size_t> chosen(count);
  std::size_t index = 0;
  double reached = weights[0];
  for (std::size_t i = 0; i < count; ++i) {
    const double target = (static_cast<double>(i) + offset) / static_cast<double>(count);
    while (reached < target && index + 1 < weights.size()) reached += weights[++index];
    chosen[i] = index;
  }
  return chosen;
}

std::vector<double> normal_strata(std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = normal_quantile((static_cast<double>(i) + 0.5) / static_cast<double>(count));
  }
  return values;
}

std::vector<double> shuffled(std::vector<double> values, Random& random) {
  for (std::size_t left = values.size(); left > 1; --left) {
    std::swap(values[left - 1], values[random.below(left)]);
  }
  return values;
}

}  // namespace patina
