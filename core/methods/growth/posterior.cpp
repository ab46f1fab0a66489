#include "core/methods/growth/posterior.h"

#include <array>
#include <numbers>

#include "core/methods/numerics/statistics.h"

namespace patina::growth {
namespace {

constexpr std::size_t kPoles = 64;
constexpr std::size_t kPowers = 24;
constexpr double kNearestPole = 1e-5;
constexpr double kNegligible = 12;  // In log mass, below the greatest.
constexpr int kMostZooms = 4;
constexpr double kSlowestPower = 1.5;
constexpr double kFastestPower = 3;
// How long before the record a power law may have begun, in lengths of the record.
constexpr std::array kHeadStarts = {0.001, 0.01, 0.03, 0.1, 0.3};

Cell cell_at(const Regression& line, double effective_count, double pole, double power) {
  const double squares = line.residual_squares(power) + squares_floor(line.count);
  return {.log_mass = -(effective_count - 1) / 2 * std::log(squares),
          .law = {pole, power, line.at(nearness(pole, 0), power)},
          .scatter = std::sqrt(squares / line.count)};
}

// Midpoints over the part of [low, high] where the likelihood is not negligible. They are even in
// the logarithm of 1 + power, to follow a prior that is steep near zero.
template <class Density>
void add_powers(std::vector<Cell>& cells, const Regression& line, double effective_count,
                double pole, double low, double high, Density density) {
  const double best = std::clamp(line.slope(), low, high);
  const double squares = line.residual_squares(best) + squares_floor(line.count);
  const double reach = std::sqrt(squares * std::expm1(2 * kNegligible / (effective_count - 1)) /
                                 std::max(line.xx, 1e-300));
  const double from = std::log1p(std::max(best - reach, low));
  const double step = (std::log1p(std::min(best + reach, high)) - from) / kPowers;
  for (std::size_t i = 0; i < kPowers; ++i) {
    const double power = std::expm1(from + (static_cast<double>(i) + 0.5) * step);
    cells.push_back(cell_at(line, effective_count, pole, power));
    cells.back().log_mass += std::log(density(power) * step * (1 + power));
  }
}

std::vector<Cell> grid(std::span<const LogRate> rates, double effective_count, const Prior& prior,
                       double from, double step) {
  std::vector<Cell> cells;
  cells.reserve(kPoles * kPowers);
  for (std::size_t i = 0; i < kPoles; ++i) {
    const double pole = std::exp(from + (static_cast<double>(i) + 0.5) * step);
    const double mass = pole * step / prior.farthest_pole / (prior.alpha_high - prior.alpha_low);
    add_powers(cells, regress(rates, pole), effective_count, pole, 1 / (prior.alpha_high - 1),
               1 / (prior.alpha_low - 1), [mass](double power) { return mass / (power * power); });
  }
  for (Cell& cell : cells) cell.pole_width = step;
  return cells;
}

}  // namespace

// The grid closes in on the poles that matter until they fill half of it.
std::vector<Cell> runaway_cells(std::span<const LogRate> rates, double effective_count,
                                const Prior& prior) {
  double from = std::log(kNearestPole);
  double step = (std::log(prior.farthest_pole) - from) / kPoles;
  for (int zoom = 0;; ++zoom) {
    std::vector<Cell> cells = grid(rates, effective_count, prior, from, step);
    const double least = std::ranges::max(cells, {}, &Cell::log_mass).log_mass - kNegligible;
    std::size_t first = kPoles - 1;
    std::size_t last = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].log_mass < least) continue;
      first = std::min(first, i / kPowers);
      last = i / kPowers;
    }
    first -= first > 0 ? 1 : 0;
    const std::size_t kept = std::min(last + 2, kPoles) - first;
    if (zoom == kMostZooms || 2 * kept >= kPoles) return cells;
    from += static_cast<double>(first) * step;
    step *= static_cast<double>(kept) / kPoles;
  }
}

std::vector<Cell> steady_cells(std::span<const LogRate> rates, double effective_count) {
  std::vector<Cell> cells = {cell_at(regress(rates, Law{}.pole), effective_count, Law{}.pole, 0)};
  cells.front().log_mass -= std::numbers::ln2;
  for (const double head_start : kHeadStarts) {
    const double pole = -1 - head_start;
    add_powers(cells, regress(rates, pole), effective_count, pole, 0, kSlowestPower,
               [](double) { return 0.5 / kHeadStarts.size() / kSlowestPower; });
  }
  return cells;
}

std::vector<Cell> power_law_cells(std::span<const LogRate> rates, double effective_count) {
  std::vector<Cell> cells;
  for (const double head_start : kHeadStarts) {
    const double pole = -1 - head_start;
    // Mirrored, so that the power is positive.
    Regression line = regress(rates, pole);
    line.xy = -line.xy;
    line.mean_x = 2 * nearness(pole, 0) - line.mean_x;
    add_powers(cells, line, effective_count, pole, 0, kFastestPower,
               [](double) { return 1.0 / kHeadStarts.size() / kFastestPower; });
  }
  for (Cell& cell : cells) cell.law.power = -cell.law.power;
  return cells;
}

double log_evidence(std::span<const Cell> cells) {
  std::vector<double> masses;
  for (const Cell& cell : cells) masses.push_back(cell.log_mass);
  return log_sum_exp(masses);
}

std::vector<double> probabilities(std::span<const Cell> cells) {
  const double total = log_evidence(cells);
  std::vector<double> shares;
  for (const Cell& cell : cells) shares.push_back(std::exp(cell.log_mass - total));
  return shares;
}

Cell best_fit(std::span<const LogRate> rates, const Prior& prior) {
  const auto count = static_cast<double>(rates.size());
  return std::ranges::min({std::ranges::min(runaway_cells(rates, count, prior), {}, &Cell::scatter),
                           std::ranges::min(steady_cells(rates, count), {}, &Cell::scatter),
                           std::ranges::min(power_law_cells(rates, count), {}, &Cell::scatter)},
                          {}, &Cell::scatter);
}

}  // namespace patina::growth
