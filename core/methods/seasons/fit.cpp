#include "core/methods/seasons/fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/methods/seasons/belief.h"

namespace patina::seasons {
namespace {

constexpr int kSweeps = 60;  // Of alternating least squares.
// Days at a log rate of zero that each month is given, so that records which share none are tied.
constexpr double kTyingDays = 1;
constexpr double kPriorMonths = 6;  // What the prior's scatter counts for.
// A month's scatter about its season is split between its own noise and the anomaly. In ten years
// at Los Angeles and three at Vancouver, a year's wetness varied about half as much as a month's.
constexpr double kMonthShare = 0.8;
constexpr double kAnomalyShare = 0.7;
constexpr double kLeastDoubt = 0.05;      // Even neighbouring platforms differ in their shelter.
constexpr double kElasticitySd = 0.7;     // Of its prior.
constexpr double kElasticityNoise = 0.2;  // Of a month's log rate about what the cause explains.
constexpr double kBorrowedDoubt = 0.3;    // Of the amplitude, for seasons taken from another rate.

struct Cell {
  std::size_t record = 0;
  std::int64_t month = 0;
  double log_rate = 0;
  double days = 0;
};

struct WeightedMean {
  double sum = 0;
  double weight = 0;

  void add(double value, double by) {
    sum += value * by;
    weight += by;
  }
  double value() const { return weight > 0 ? sum / weight : 0; }
};

Span span_of(std::int64_t month) {
  return {static_cast<double>(month) * kMonth, kMonth};
}

std::vector<Cell> cells_of(std::span<const MonthlyRecord> records) {
  std::vector<Cell> cells;
  for (std::size_t record = 0; record < records.size(); ++record) {
    MonthlyRecord::Month whole;
    for (const auto& [number, month] : records[record].months()) {
      whole = {whole.amount + month.amount, whole.days + month.days};
    }
    if (!(whole.amount > 0 && whole.days > 0)) continue;
    for (const auto& [number, month] : records[record].months()) {
      if (month.days < 1) continue;
      cells.push_back({record, number,
                       log_month_ratio(month.amount, month.days, whole.amount / whole.days),
                       month.days});
    }
  }
  return cells;
}

// Each record's mean log rate, once `of_month` has been taken from each of its months.
template <class OfMonth>
std::map<std::size_t, WeightedMean> levels_of(std::span<const Cell> cells, OfMonth of_month) {
  std::map<std::size_t, WeightedMean> levels;
  for (const Cell& cell : cells) {
    levels[cell.record].add(cell.log_rate - of_month(cell.month), cell.days);
  }
  return levels;
}

// Fits log rate = the record's level + the month's effect.
std::map<std::int64_t, double> month_effects(std::span<const Cell> cells) {
  std::map<std::int64_t, double> effects;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    auto levels = levels_of(cells, [&](std::int64_t month) { return effects[month]; });
    std::map<std::int64_t, WeightedMean> means;
    for (const Cell& cell : cells) {
      means[cell.month].add(cell.log_rate - levels[cell.record].value(), cell.days);
    }
    for (const auto& [month, mean] : means) effects[month] = mean.sum / (mean.weight + kTyingDays);
  }
  return effects;
}

// The standard deviation of a month's log rate about its record's level and its season.
double scatter_of(std::span<const Cell> cells, const Harmonics& harmonics, double months_seen,
                  const Profile& prior) {
  const auto season = [&](std::int64_t month) {
    const Harmonics means = mean_harmonics(span_of(month));
    return std::inner_product(means.begin(), means.end(), harmonics.begin(), 0.0);
  };
  auto levels = levels_of(cells, season);
  WeightedMean squares;
  for (const Cell& cell : cells) {
    squares.add(std::pow(cell.log_rate - season(cell.month) - levels[cell.record].value(), 2),
                cell.days);
  }
  // The level and the harmonics have used up some of the months.
  const double degrees = std::max(months_seen - 1 - kHarmonics / 2.0, 0.0);
  const double expected = std::pow(prior.month_sd / kMonthShare, 2);
  return std::sqrt((months_seen * squares.value() + kPriorMonths * expected) /
                   (degrees + kPriorMonths));
}

}  // namespace

void MonthlyRecord::add(Span span, double amount, double watched) {
  if (!(span.days > 0) || (amount == 0 && watched == 0)) return;
  const double end = span.from + span.days;
  for (auto number = static_cast<std::int64_t>(std::floor(span.from / kMonth));
       span_of(number).from < end; ++number) {
    const double opens = span_of(number).from;
    const double share = (std::min(end, opens + kMonth) - std::max(span.from, opens)) / span.days;
    months_[number].amount += share * amount;
    months_[number].days += share * watched;
  }
}

FitSummary fit(std::span<const MonthlyRecord> records, const Profile& prior) {
  const std::vector<Cell> cells = cells_of(records);
  FitSummary summary{.profile = prior, .log_rates = month_effects(cells)};
  if (cells.empty()) return summary;

  std::map<std::int64_t, double> days_seen;
  for (const Cell& cell : cells) days_seen[cell.month] = std::max(days_seen[cell.month], cell.days);
  History history;
  std::vector<Cell> shared;  // The months of all the records together, as one record.
  for (const auto& [month, days] : days_seen) {
    shared.push_back({.month = month, .log_rate = summary.log_rates[month], .days = days});
    history.add(span_of(month), days * std::exp(summary.log_rates[month]), days);
    summary.days += days;
  }

  // The seasons and the scatter about them each depend on the other, and settle in two rounds. What
  // one record has to itself, such as its salt, is averaged away before it can blur the seasons.
  Profile& found = summary.profile;
  const auto scatter = [&](std::span<const Cell> of, Profile& into) {
    const double sd = scatter_of(of, found.harmonics, summary.days / kMonth, prior);
    into.month_sd = kMonthShare * sd;
    into.anomaly_sd = kAnomalyShare * sd;
  };
  Profile noise = prior;
  for (int round = 0; round < 2; ++round) {
    const Belief belief(noise, history);
    found = {belief.harmonics(), std::hypot(belief.doubt(), kLeastDoubt)};
    scatter(shared, noise);
  }
  scatter(cells, found);
  return summary;
}

double elasticity(const FitSummary& effect, const FitSummary& cause) {
  WeightedMean x;
  WeightedMean y;
  double squares = 0;
  double products = 0;
  for (const auto& [month, log_rate] : effect.log_rates) {
    const auto found = cause.log_rates.find(month);
    if (found == cause.log_rates.end()) continue;
    x.add(found->second, 1);
    y.add(log_rate, 1);
    squares += found->second * found->second;
    products += found->second * log_rate;
  }
  const double prior = std::pow(kElasticityNoise / kElasticitySd, 2);
  return (products - x.sum * y.value() + prior) / (squares - x.sum * x.value() + prior);
}

Profile raised_to(const Profile& profile, double power) {
  Profile raised = profile;
  for (double& coefficient : raised.harmonics) coefficient *= power;
  raised.doubt =
      std::hypot(power * profile.doubt, kBorrowedDoubt * raised.amplitude(), kLeastDoubt);
  raised.month_sd *= std::abs(power);
  raised.anomaly_sd *= std::abs(power);
  return raised;
}

}  // namespace patina::seasons
