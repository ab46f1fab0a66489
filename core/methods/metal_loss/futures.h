#pragma once

// Simulated futures of the loss, and what is read from them.

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "core/methods/metal_loss/climate.h"
#include "core/methods/numerics/window.h"

namespace patina::metal_loss {

inline constexpr std::size_t kPaths = 400;

// Hands out columns of a fixed Latin hypercube, a standard normal value for each path. Every
// forecast uses the same ones, so a window moves only when the evidence does.
class Shocks {
 public:
  std::span<const float> next();
  std::vector<double> next_exponential();  // With a mean of one.

 private:
  std::size_t column_ = 0;
};

// Equally likely paths, all at one moment. A copy goes on independently.
struct Futures {
  std::vector<double> loss;
  // Moves on those paths whose loss is still below `ceiling`.
  std::function<void(const Stretch&, double ceiling, std::span<double> loss)> advance;
};

// Stretches that cover the horizon, each a fifth of the way ahead and none shorter than `finest`.
// There are never more than 64, however far the horizon.
std::vector<Stretch> plan_stretches(const Options& options, const Climate& climate, double now,
                                    double finest, double horizon);

struct Passage {
  Window days_ahead;  // Given that the limit has not been reached yet.
  double p_already = 0;
};
Passage first_passage(Futures futures, std::span<const Stretch> stretches, double limit);

double median_gain(Futures futures, std::span<const Stretch> stretches);

struct Fan {
  std::vector<double> ahead;                // Days.
  std::vector<std::array<double, 5>> loss;  // At Window::kLevels.
};
Fan fan_of(Futures futures, std::span<const Stretch> stretches);

}  // namespace patina::metal_loss
