#include "core/methods/thickness/grid.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/minimize.h"
#include "core/methods/thickness/truncated_normal.h"

namespace patina::thickness {
namespace {

constexpr int kMeanCells = 64;
constexpr int kScaleCells = 40;
constexpr double kNarrowestScale = 0.02;  // As a share of the noise, which hides anything less.

// Edges from `low` to `high` that are `width` apart or less at `centre` and ever wider away from
// it, so that one grid serves both a sharp peak and the long tails of three readings.
std::vector<double> edges_around(double centre, double width, double low, double high, int cells) {
  const double from = std::asinh((low - centre) / width);
  const double to = std::asinh((high - centre) / width);
  std::vector<double> edges = {low};
  for (int i = 1; i < cells; ++i) {
    edges.push_back(centre + width * std::sinh(std::lerp(from, to, 1.0 * i / cells)));
  }
  edges.push_back(high);
  return edges;
}

// A reading g is a truncated normal depth plus noise s. Up to a constant its density is
//
//   N(g; μ, σ² + s²) · P(0 ≤ depth ≤ original | g) / P(0 ≤ depth ≤ original),
//
// where the depth given g is normal. Away from the ends the middle factor is one.
double log_likelihood(const Sample& sample, const TruncatedNormal& depth, double mass) {
  const double signal = depth.scale * depth.scale;
  const double total = signal + sample.noise * sample.noise;
  const double squares = sample.variance + std::pow(sample.mean - depth.location, 2);
  double sum = -(squares / total + std::log(total * mass * mass)) * sample.count / 2;

  const double sd = sample.noise * std::sqrt(signal / total);
  for (const Sample::Bin& bin : sample.near_ends) {
    const double centre = std::lerp(depth.location, bin.depth, signal / total);
    const double z = std::min(centre, sample.original - centre) / sd;
    if (z < 5) sum += bin.count * normal_log_cdf(z);
  }
  return sum;
}

// The scale at which a depth of this mean has this standard deviation, or as near as it comes.
double matching_scale(double mean, double sd, double ceiling) {
  const auto excess = [&](double scale) {
    return TruncatedNormal::with_mean(mean, scale, ceiling).moments().sd - sd;
  };
  const double widest = TruncatedNormal::widest_scale(mean, ceiling);
  if (excess(widest) <= 0) return widest;
  return find_root(excess, sd / 2, widest);
}

struct Node {
  double sd = 0;
  double log_likelihood = 0;
};

std::vector<Node> nodes_of_row(const Sample& sample, double mean, std::span<const double> scales) {
  const double widest = TruncatedNormal::widest_scale(mean, sample.original);
  std::vector<Node> nodes;
  for (const double scale : scales) {
    const auto depth = TruncatedNormal::with_mean(mean, std::min(scale, widest), sample.original);
    const auto moments = depth.moments();
    nodes.push_back({moments.sd, log_likelihood(sample, depth, moments.mass)});
    if (scale >= widest) break;
  }
  return nodes;
}

// The paper's prior is flat in the location and the scale, with the location kept above zero. With
// few readings that pulls a shallow plate's mean up. Ours is on what is reported, and has no scale
// of its own: flat in log(mean) and in √(sd / mean), levelling off where noise hides both. The root
// was chosen by simulation, to hold the truth about 95 % of the time from six readings on.
double prior_mass(const GridRow& row, double low_sd, double high_sd, double noise) {
  const double mean = std::hypot(row.middle(), noise);
  const double sd = std::hypot((low_sd + high_sd) / 2, noise);
  return (row.high - row.low) * (high_sd - low_sd) / (mean * std::sqrt(mean * sd));
}

}  // namespace

std::vector<GridRow> posterior_grid(const Sample& sample) {
  const double standard_error = std::hypot(std::sqrt(sample.variance), sample.noise) /
                                std::sqrt(static_cast<double>(sample.count));
  const double margin = std::min(standard_error, sample.original / 4);
  const double centre = std::clamp(sample.mean, margin, sample.original - margin);
  const auto means = edges_around(centre, standard_error, 0, sample.original, kMeanCells);

  const double sd = std::sqrt(std::max(sample.variance - std::pow(sample.noise, 2),
                                       std::pow(sample.noise, 2) / std::sqrt(sample.count)));
  const double narrowest = kNarrowestScale * std::min(sample.noise, margin);
  auto scales = edges_around(std::log(matching_scale(centre, sd, sample.original)),
                             1 / std::sqrt(sample.count), std::log(narrowest),
                             std::log(2.5 * sample.original), kScaleCells);
  for (double& scale : scales) scale = std::exp(scale);

  std::vector<GridRow> rows;
  std::vector<std::vector<Node>> nodes;
  double peak = -std::numeric_limits<double>::infinity();
  for (std::size_t i = 1; i < means.size(); ++i) {
    rows.push_back({.low = means[i - 1], .high = means[i]});
    nodes.push_back(nodes_of_row(sample, rows.back().middle(), scales));
    for (const Node& node : nodes.back()) peak = std::max(peak, node.log_likelihood);
  }

  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 1; j < nodes[i].size(); ++j) {
      const Node& low = nodes[i][j - 1];
      const Node& high = nodes[i][j];
      const double prior = prior_mass(rows[i], low.sd, high.sd, sample.noise);
      const double likelihood =
          (std::exp(low.log_likelihood - peak) + std::exp(high.log_likelihood - peak)) / 2;
      if (prior > 0) rows[i].spreads.push_back({low.sd, high.sd, prior * likelihood});
    }
  }
  return rows;
}

}  // namespace patina::thickness
