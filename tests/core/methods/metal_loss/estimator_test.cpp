// Simulated records, whose future is known.

#include "core/methods/metal_loss/estimator.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "core/base/random.h"
#include "core/base/text.h"
#include "core/methods/numerics/statistics.h"

namespace patina::metal_loss {
namespace {

Estimator measured(const std::vector<double>& losses, const Options& options = {}) {
  Estimator estimator;
  double day = 0;
  for (const double loss : losses) estimator.add(options, Measurement{day++, loss});
  return estimator;
}

std::vector<double> two_a_day(int days) {
  std::vector<double> losses;
  for (int day = 0; day <= days; ++day) losses.push_back(2 * day);
  return losses;
}

Summary summary_of(const std::vector<double>& losses, double limit) {
  return measured(losses).summarize({}, {static_cast<double>(losses.size() - 1), limit});
}

bool says(const Summary& summary, std::string_view words) {
  return join(summary.reasons, " ").find(words) != std::string::npos;
}

bool holds(const Summary& summary, double days) {
  return summary.days_ahead && summary.days_ahead->quantiles.front() <= days &&
         days <= summary.days_ahead->quantiles.back();
}

TEST(Estimator, ASteadyRecordGetsATightWindow) {
  const Summary summary = summary_of(two_a_day(60), 180);
  EXPECT_NEAR(summary.loss.mean, 120, 0.1);
  EXPECT_NEAR(*summary.rate, 2, 0.1);
  EXPECT_NEAR(summary.days_ahead->median(), 30, 1);
  EXPECT_LT(summary.days_ahead->quantiles.back() - summary.days_ahead->quantiles.front(), 8);
  EXPECT_TRUE(summary.reasons.empty());
}

TEST(Estimator, LearnsAPowerLawFromUnevenSteps) {
  Estimator estimator;
  estimator.begin(0);
  double day = 0;
  for (int step = 0; step < 40; ++step) {
    day += 5 + 20 * (step % 4);
    estimator.add({}, Measurement{day, std::pow(day, 0.6)});
  }
  const Summary summary = estimator.summarize({}, {day, std::pow(2 * day, 0.6)});
  EXPECT_NEAR(summary.parameters->exponent->mean, 0.6, 0.08);
  EXPECT_NEAR(summary.days_ahead->median() / day, 1, 0.2);
}

TEST(Estimator, TakesThreePointsHoweverUneven) {
  for (const double unit : {1e-3, 1.0, 1e3}) {
    Estimator estimator;
    for (const double time : {1, 2, 8}) estimator.add({}, Measurement{time * unit, 3 * time});
    const Summary summary = estimator.summarize({}, {8 * unit, 30});
    EXPECT_TRUE(holds(summary, 2 * unit)) << unit << ": " << join(summary.reasons, " ");
    EXPECT_NEAR(*summary.mean_rate * unit, 3, 1e-9);
  }
}

TEST(Estimator, FollowsStrongSlowing) {
  Estimator estimator;
  estimator.begin(0);
  for (const double day : {1, 2, 5, 10, 20, 50, 100, 200}) {
    estimator.add({.seasons = false}, Measurement{day, std::pow(day, 0.2)});
  }
  const Summary summary = estimator.summarize({.seasons = false}, {200, std::pow(500, 0.2)});
  EXPECT_NEAR(summary.parameters->exponent->mean, 0.2, 0.12);
  EXPECT_TRUE(holds(summary, 300)) << summary.days_ahead->median();
}

TEST(Estimator, AFewPointsDoNotRuleOutAKnee) {
  // The loss goes on to rise by half each day, and passes 12 on the ninth.
  const Summary summary = summary_of({0, 0.1, 0.22, 0.3, 0.45}, 12);
  EXPECT_TRUE(holds(summary, 9)) << summary.days_ahead->quantiles.front();
  EXPECT_GT(summary.days_ahead->median(), 30);
}

TEST(Estimator, LearnsTheArrheniusTermAndForeseesTheSeason) {
  const Options options;
  const auto celsius = [](double day) { return 12 - 12 * std::cos(day / kYear * 6.2832); };
  const auto gain = [&](double day) {
    return std::exp(-6000 * coldness_of(options, celsius(day)));
  };
  Random random(1);
  Estimator estimator;
  double loss = 0;
  for (int whole = 0; whole < 1020; ++whole) {
    const double day = whole;
    const double today = gain(day) * random.gamma(25) / 25;
    estimator.add(options, Charge{day, day + 1, today, celsius(day)});
    loss += today;
  }
  // From mid-October, through a winter that is far slower than the year's mean.
  for (int day = 1020; day < 1170; ++day) loss += gain(day);
  const Summary summary = estimator.summarize(options, {1020, loss});
  EXPECT_NEAR(summary.parameters->beta.mean, -6000, 600);
  EXPECT_NEAR(summary.days_ahead->median(), 150, 20);
}

// Each day is wet with probability `wet`, and the mean rate is 1.
class BurstyRecord : public testing::TestWithParam<double> {};

TEST_P(BurstyRecord, KeepsItsMeanRateAndItsWindowHolds) {
  constexpr int kRuns = 30;
  int held = 0;
  std::vector<double> rates;
  for (int run = 0; run < kRuns; ++run) {
    Random random(mix_seed(7, run));
    const auto next = [&] {
      return random.uniform() < GetParam() ? random.exponential() / GetParam() : 0;
    };
    Estimator estimator;
    double loss = 0;
    for (int day = 0; day < 300; ++day) {
      const Charge charge{day + 0.0, day + 1.0, next()};
      estimator.add({}, charge);
      loss += charge.loss;
    }
    const Summary summary = estimator.summarize({}, {300, loss + 200});
    double days = 0;
    for (double gained = 0; gained < 200; ++days) gained += next();
    held += holds(summary, days) ? 1 : 0;
    rates.push_back(*summary.rate);
  }
  EXPECT_GE(held, 0.8 * kRuns);
  EXPECT_NEAR(median(rates), 1, 0.25);
}

INSTANTIATE_TEST_SUITE_P(Wet, BurstyRecord, testing::Values(1.0, 0.3, 0.05));

TEST(Estimator, OneGreatEpisodeIsNotForgotten) {
  Estimator estimator;
  for (int day = 0; day < 300; ++day) {
    estimator.add({}, Charge{day + 0.0, day + 1.0, day >= 20 && day < 30 ? 30 : 0.01});
  }
  EXPECT_GT(*estimator.summarize({}, {300}).rate, 0.3) << "the record's mean is 1";
}

TEST(Estimator, FollowsASuddenRise) {
  Estimator estimator;
  for (int day = 0; day < 110; ++day) {
    estimator.add({}, Charge{day + 0.0, day + 1.0, day < 100 ? 1.0 : 50.0});
  }
  EXPECT_TRUE(holds(estimator.summarize({}, {110, 600 + 250}), 5));
}

TEST(Estimator, SmoothsAProbeWhoseNoiseExceedsADaysLoss) {
  Random random(2);
  std::vector<double> losses = two_a_day(300);
  for (double& loss : losses) loss += 10 * random.normal();
  const Summary summary = summary_of(losses, 800);
  EXPECT_NEAR(summary.loss.mean, 600, 3 * summary.loss.sd);
  EXPECT_LT(summary.loss.sd, 5);
  EXPECT_TRUE(holds(summary, 100));
}

TEST(Estimator, SurvivesASpikeAnywhere) {
  for (const std::size_t at : {1, 2, 20, 39}) {
    for (const double spike : {-900.0, 900.0, 1e300}) {
      std::vector<double> losses = two_a_day(40);
      losses[at] = spike;
      const Summary summary = summary_of(losses, 120);
      EXPECT_NEAR(summary.days_ahead->median(), 20, 1) << at << ' ' << spike;
      EXPECT_TRUE(says(summary, "Left out 1 value"));
    }
  }
}

TEST(Estimator, DoubtsAFallUntilItIsConfirmed) {
  std::vector<double> losses = two_a_day(40);
  losses.push_back(0);
  EXPECT_NEAR(summary_of(losses, 120).loss.mean, 82, 1);
  EXPECT_TRUE(says(summary_of(losses, 120), "until another confirms it"));

  losses.insert(losses.end(), {2, 4, 6});
  const Summary replaced = summary_of(losses, 120);
  EXPECT_NEAR(replaced.loss.mean, 6, 1);
  EXPECT_NEAR(*replaced.rate, 2, 0.3);
  EXPECT_NEAR(*replaced.mean_rate, 2, 0.1);
  EXPECT_TRUE(says(replaced, "fallen sharply"));
}

TEST(Estimator, SaysWhyThereIsNoWindow) {
  const std::vector<std::pair<std::vector<double>, const char*>> cases = {
      {{1}, "Too few points"},
      {{1, 2}, "Too few points"},
      {{5, 5, 5, 5}, "have not changed"},
      {{9, 8, 7, 6, 5}, "values fall"},
      {{0, 40, 80, 120}, "already reached"}};
  for (const auto& [losses, words] : cases) {
    const Summary summary = summary_of(losses, 100);
    EXPECT_FALSE(summary.days_ahead) << words;
    EXPECT_TRUE(says(summary, words)) << join(summary.reasons, " ");
  }
}

TEST(Estimator, LeavesOutATemperatureOf190Kelvin) {
  Estimator estimator;
  for (int day = 0; day <= 30; ++day) {
    estimator.add({}, Measurement{day + 0.0, 2.0 * day, day == 9 ? 190 - 273.15 : 17});
  }
  const Summary summary = estimator.summarize({}, {30, 80});
  EXPECT_TRUE(says(summary, "1 temperature"));
  EXPECT_NEAR(summary.days_ahead->median(), 10, 0.5);
}

TEST(Estimator, ADryStartCountsTowardTheRate) {
  Estimator estimator;
  for (int day = 0; day < 100; ++day) estimator.add({}, Charge{day + 0.0, day + 1.0, 0});
  EXPECT_TRUE(says(estimator.summarize({}, {100, 5}), "floor"));
  estimator.add({}, Charge{100, 101, 1});
  EXPECT_GT(estimator.summarize({}, {101, 5}).days_ahead->median(), 50);
}

// Each step is a kind of input, the power of ten of its length, and that of its size.
RC_GTEST_PROP(Estimator, AnyInputsGiveFiniteNumbersInOrder, (bool paper)) {
  const auto steps = *rc::gen::container<std::vector<std::tuple<int, int, int>>>(
      rc::gen::tuple(rc::gen::inRange(0, 6), rc::gen::inRange(-5, 4), rc::gen::inRange(-12, 12)));
  const Options options{.model = paper ? Model::paper : Model::wandering};
  Estimator estimator;
  double now = 20'000;
  for (const auto& [kind, length, power] : steps) {
    const double from = std::exchange(now, now + std::pow(10, length));
    const double size = std::pow(10, power);
    if (kind < 2) estimator.add(options, Charge{from, now, kind * size, 10.0 * power});
    if (kind > 2) estimator.add(options, Measurement{now, (kind - 4) * size, 20});
  }
  const Summary summary = estimator.summarize(options, {now, 1e6});
  RC_ASSERT(std::isfinite(summary.loss.mean) && std::isfinite(summary.loss.sd));
  RC_ASSERT(std::isfinite(summary.rate.value_or(0)));
  RC_ASSERT(summary.days_ahead || !summary.reasons.empty());
  if (summary.days_ahead) {
    RC_ASSERT(summary.days_ahead->quantiles.front() >= 0);
    RC_ASSERT(std::ranges::is_sorted(summary.days_ahead->quantiles));
  }
}

}  // namespace
}  // namespace patina::metal_loss
