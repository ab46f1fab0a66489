#include "core/methods/hawkes/simulate.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/statistics.h"

namespace patina::hawkes {

Series simulate(const Process& process, const Series& history, const SimulateOptions& options,
                Random& random) {
  const auto [mu, omega, beta] = process.parameters;
  const double mean_mark = history.marks.empty() ? process.mean_mark : mean(history.marks);
  const double mark_scale = variance(history.marks) / mean_mark;
  const auto draw_mark = [&] {
    if (mark_scale < 1e-9 * mean_mark) return mean_mark;
    return std::max(random.gamma(mean_mark / mark_scale) * mark_scale, 1e-9 * mean_mark);
  };

  double now = history.end;
  double free_at = history.times.empty() ? now : history.times.back() + options.spacing;
  double excitation = 0;
  for (std::size_t i = 0; i < history.times.size(); ++i) {
    excitation += omega * beta * history.marks[i] * std::exp(-beta * (now - history.times[i]));
  }

  Series future{.start = history.end, .end = options.until};
  const double peak = mu * process.daily.peak();
  while (future.times.size() < options.max_events) {
    const double ceiling = peak + excitation;  // Excitation only falls between events.
    const double wait = random.exponential() / ceiling;
    now += wait;
    if (!(now <= options.until)) return future;
    excitation *= std::exp(-beta * wait);
    if (random.uniform() * ceiling > mu * process.daily.at(now) + excitation) continue;

    // The fitted rate already lacks the events that spacing forbids, so one that comes too soon is
    // put off. Dropping it would thin them twice.
    const double time = std::max(now, free_at);
    if (time > options.until) return future;
    free_at = time + options.spacing;
    future.times.push_back(time);
    future.marks.push_back(draw_mark());
    excitation += omega * beta * future.marks.back();
  }
  future.end = future.times.empty() ? future.start : future.times.back();
  return future;
}

}  // namespace patina::hawkes
