// Long metal-loss windows on the reference data. Each test prints the figures that it checks.

#include <algorithm>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "core/backtest/loss_logs.h"
#include "core/base/random.h"
#include "core/engine/setup.h"
#include "core/formats/logs/logs.h"
#include "core/methods/numerics/statistics.h"
#include "tests/support/files.h"

namespace patina::backtest {
namespace {

constexpr std::string_view kLongRecord = "acuity/Acuity_LS_00833_20250226_102627.csv";

std::vector<LossRecord> records_in(std::string_view path) {
  const Setup setup = Setup::built_in(Profile::outdoor);
  const Logs logs({test::data_path(path)}, {});
  std::vector<LossRecord> records;
  for (const std::string& platform : logs.platforms()) {
    const LossRecorder fresh(setup, platform);
    LossRecorder recorder = fresh;
    logs.read(
        platform, [&](const Input& input) { recorder.add(input); }, [&] { recorder = fresh; });
    for (auto& [panel, record] : recorder.finish()) records.push_back(std::move(record));
  }
  return records;
}

// Forecasts of the time that it takes to lose what the record then lost in some days.
struct Tally {
  std::vector<double> held;
  std::vector<double> spreads;  // p95 over p05.

  void add(const LossRecord& record, double from, double days) {
    const double end = record.curve.front().time + from + days;
    const auto later = std::ranges::lower_bound(record.curve, end, {}, &Point::time);
    if (later == record.curve.end()) return;
    // The record is cut there, and a trial that starts no earlier than `from` is the first.
    LossRecord cut = record;
    const auto late = [&](const auto& input) {
      return std::get<metal_loss::Charge>(input).from > end - days;
    };
    std::erase_if(cut.inputs, late);
    const auto trials = loss_trials(cut, {}, {.from = from, .limit = later->value});
    if (trials.empty()) return;
    const auto& quantiles = trials.front().window.value().quantiles;
    const double outcome = trials.front().outcome.value();
    held.push_back(outcome >= quantiles.front() && outcome <= quantiles.back() ? 1 : 0);
    spreads.push_back(quantiles.back() / quantiles.front());
  }

  void print(std::string_view what) const {
    std::cout << fmt::format("{}: {} forecasts, {:.0f} % held, p95/p05 {:.1f}\n", what, held.size(),
                             100 * mean(held), median(spreads));
  }
};

TEST(LongWindows, HoldForAFurtherYearOfTheSeasonalFleets) {
  SKIP_WITHOUT_DATA();
  std::vector<LossRecord> records = records_in("fleets/seasons-early/logs");
  std::ranges::move(records_in("fleets/seasons-late/logs"), std::back_inserter(records));
  for (const double from : {45.0, 120.0}) {
    Tally tally;
    for (const LossRecord& record : records) tally.add(record, from, 365);
    tally.print(fmt::format("A year from day {}", from));
    EXPECT_EQ(tally.held.size(), 60U);
    EXPECT_GE(mean(tally.held), 0.8);
    EXPECT_LE(median(tally.spreads), 8);
  }
}

TEST(LongWindows, HoldForHalfAYearOfTheLongRealRecord) {
  SKIP_WITHOUT_DATA();
  for (const LossRecord& record : records_in(kLongRecord)) {
    Tally tally;
    for (int from = 21; from < 252; from += 3) tally.add(record, from, 182);
    tally.print("Half a year");
    EXPECT_GE(mean(tally.held), 0.7);
  }
}

TEST(LongWindows, NeitherRepeatAStormNorForgetIt) {
  SKIP_WITHOUT_DATA();
  for (const LossRecord& record : records_in(kLongRecord)) {
    metal_loss::Estimator estimator;
    for (std::size_t day = 1; day <= record.inputs.size(); ++day) {
      const auto& charge = std::get<metal_loss::Charge>(record.inputs[day - 1]);
      estimator.add({}, charge);
      if (day != 35 && day != 69 && day != 365 && day != record.inputs.size()) continue;
      const metal_loss::Summary summary = estimator.summarize({}, {charge.to});
      const double share = summary.rate.value() / summary.mean_rate.value();
      std::cout << fmt::format("Day {}: {:.2f} of the mean rate", day, share);
      if (day < 365) {
        double next_year = 0;
        for (std::size_t later = day; later < day + 365; ++later) {
          next_year += std::get<metal_loss::Charge>(record.inputs.at(later)).loss;
        }
        std::cout << fmt::format(", {:.1f} of the next year's", *summary.rate * 365 / next_year);
        EXPECT_LT(share, day == 35 ? 0.85 : 0.6) << "the storm is still going on at day 35";
      } else {
        EXPECT_NEAR(std::log(share), 0, std::log(1.6)) << day;
      }
      std::cout << '\n';
    }
  }
}

TEST(LongWindows, DoNotMoveWhenRealCurrentsChangeByATenThousandth) {
  SKIP_WITHOUT_DATA();
  for (const LossRecord& record : records_in("acuity")) {
    const auto window = [&record](double change, std::uint64_t seed) {
      Random random(seed);
      metal_loss::Estimator estimator;
      double now = 0;
      for (const auto& input : record.inputs) {
        auto charge = std::get<metal_loss::Charge>(input);
        charge.loss *= 1 + change * random.normal();
        estimator.add({}, charge);
        now = charge.to;
      }
      return estimator.summarize({}, {now, 20}).days_ahead.value().quantiles;
    };
    const auto exact = window(0, 0);
    double most = 0;
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
      const auto changed = window(1e-4, seed);
      for (std::size_t i = 0; i < exact.size(); ++i) {
        if (changed[i] != exact[i])
          most = std::max(most, std::abs(std::log(changed[i] / exact[i])));
      }
    }
    std::cout << fmt::format("The most that a quantile moved: {:.3f} %\n", 100 * most);
    EXPECT_LT(most, 0.01);
  }
}

}  // namespace
}  // namespace patina::backtest
