#include "core/methods/surface/kernel.h"

#include <algorithm>
#include <cmath>

namespace patina::surface {
namespace {

constexpr double kFarthestCells = 300;  // Past any grid's edge; it bounds the work for any input.

struct CellRange {
  int first = 0;
  int last = 0;
};

// A grid one cell wide is a line, which nothing leaves sideways.
CellRange cells_within(double centre, double radius, double spacing, int cells) {
  if (cells == 1) return {};
  const double middle = std::round(std::clamp(centre / spacing, -2.0 * cells, 2.0 * cells));
  const double half = std::min(std::ceil(radius / spacing) + 1, kFarthestCells);
  return {static_cast<int>(middle - half), static_cast<int>(middle + half)};
}

}  // namespace

std::vector<Kernel::Tap> Kernel::sample(const Grid& grid, const Propagation& propagation,
                                        double span, double cutoff) {
  const double shift_x = propagation.velocity_x * span;
  const double shift_y = propagation.velocity_y * span;
  const double angle = std::atan2(shift_y, shift_x);
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  const double least = 1e-6 * std::pow(grid.cell_size(), 2);
  const double along = std::max(propagation.spread_along * span, least);
  const double across = std::max(propagation.spread_across * span, least);

  const double radius = std::sqrt(-2 * std::log(cutoff) * std::max(along, across));
  const CellRange columns = cells_within(shift_x, radius, grid.dx, grid.width);
  const CellRange rows = cells_within(shift_y, radius, grid.dy, grid.height);
  std::vector<Tap> taps;
  for (int y = rows.first; y <= rows.last; ++y) {
    for (int x = columns.first; x <= columns.last; ++x) {
      const double forward = (x * grid.dx - shift_x) * cosine + (y * grid.dy - shift_y) * sine;
      const double sideways = (y * grid.dy - shift_y) * cosine - (x * grid.dx - shift_x) * sine;
      taps.push_back({x, y, -(forward * forward / along + sideways * sideways / across) / 2});
    }
  }

  // Logarithms until the largest is known, since all of a narrow kernel's weights may underflow.
  const double peak = std::ranges::max(taps, {}, &Tap::weight).weight;
  const double lowest = peak + std::log(cutoff);
  std::erase_if(taps, [&](const Tap& tap) { return tap.weight < lowest; });
  for (Tap& tap : taps) tap.weight = std::exp(tap.weight - peak);
  return taps;
}

Kernel::Kernel(const Grid& grid, const Propagation& propagation, double span, double cutoff)
    : grid_(grid) {
  const std::vector<Tap> taps = sample(grid, propagation, span, cutoff);
  double total = 0;
  for (const Tap& tap : taps) total += tap.weight;

  const double retained = std::exp(-propagation.decay * span);
  for (const auto& [x, y, weight] : taps) {
    concentration_ += std::pow(weight / total, 2);
    if (std::abs(x) >= grid.width || std::abs(y) >= grid.height) continue;
    taps_.push_back({x, y, retained * weight / total});
    reach_x_ = std::max(reach_x_, std::abs(x));
    reach_y_ = std::max(reach_y_, std::abs(y));
  }
}

// With zeros between its rows and around them, the field is one long vector and a tap is an offset
// into it. Taking four taps in a pass keeps the loop bound by arithmetic and not by stores.
Vector Kernel::apply(const Eigen::Ref<const Vector>& field) const {
  using Rows = Eigen::Map<Matrix, 0, Eigen::OuterStride<>>;
  const Index stride = grid_.width + reach_x_;
  const Index length = stride * grid_.height;
  const Index origin = stride * reach_y_ + reach_x_;
  Vector padded = Vector::Zero(length + 2 * origin);
  Rows(padded.data() + origin, grid_.width, grid_.height, stride) =
      Eigen::Map<const Matrix>(field.data(), grid_.width, grid_.height);

  const auto term = [&](std::size_t i) {
    return taps_[i].weight * padded.segment(origin - taps_[i].y * stride - taps_[i].x, length);
  };
  Vector sum = Vector::Zero(length);
  std::size_t i = 0;
  for (; i + 4 <= taps_.size(); i += 4)
    sum += (term(i) + term(i + 1)) + (term(i + 2) + term(i + 3));
  for (; i < taps_.size(); ++i) sum += term(i);

  Vector result(field.size());
  Eigen::Map<Matrix>(result.data(), grid_.width, grid_.height) =
      Rows(sum.data(), grid_.width, grid_.height, stride);
  return result;
}

}  // namespace patina::surface
