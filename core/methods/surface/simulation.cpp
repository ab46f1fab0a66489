#include "core/methods/surface/simulation.h"

#include "core/methods/surface/kernel.h"
#include "core/methods/surface/noise.h"
#include "core/methods/surface/transition.h"

namespace patina::surface {

Scans simulate(const Grid& grid, const Model& model, const std::vector<Field>& covariates,
               int scans, std::uint64_t seed) {
  const Kernel kernel(grid, model.propagation, 1);
  const Noise noise(grid, model.covariance);
  const Vector generated = rate_of_generation(grid, covariates, model.beta);
  Random random(seed);
  Scans result{.grid = grid};
  Vector field = Vector::Zero(generated.size());
  for (int time = 1; time <= scans; ++time) {
    field = kernel.apply(field) + generated + noise.draw(random);
    result.frames.push_back({static_cast<double>(time), {field.begin(), field.end()}, covariates});
  }
  return result;
}

}  // namespace patina::surface
