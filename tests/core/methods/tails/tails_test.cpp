#include <cmath>
#include <functional>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/tails/decay.h"
#include "core/methods/tails/tail_finder.h"

namespace patina {
namespace {

constexpr Time kOrigin{20'000 * kDay};

using Curve = std::function<double(double hours)>;

std::vector<Sample> sampled(const Curve& curve, Duration length, Duration interval) {
  std::vector<Sample> samples;
  for (Duration t{}; t < length; t += interval)
    samples.push_back({kOrigin + t, curve(to_hours(t))});
  return samples;
}

std::vector<DryingTail> tails_of(const Curve& curve, Duration interval = 5 * kMinute) {
  Trace trace;
  TailFinder finder;
  std::vector<DryingTail> tails;
  for (const Sample& sample : sampled(curve, 10 * kDay + 12 * kHour, interval)) {
    trace.add(sample, TailFinder::kLookBack);
    if (const auto tail = finder.add({}, trace.samples(), sample.time)) tails.push_back(*tail);
  }
  return tails;
}

// Wet from 8 h to 16 h of each day, drying for the rest.
double daily_cycle(double hours, double tau_h) {
  const double drying_for = std::fmod(hours + 8, 24);
  return drying_for < 16 ? std::exp(-drying_for / tau_h) : 1;
}

TEST(Decay, RecoversAnExactCurveAtAnySpacingAndScale) {
  for (const Duration interval : {kMinute, 30 * kMinute, 2 * kHour}) {
    for (const double scale : {1e-3, 1.0, 1e4}) {
      const auto curve = [scale](double t) { return scale * (3 * std::exp(-t / 1.7) + 0.4); };
      const Decay decay = fit_decay(sampled(curve, 10 * kHour, interval)).value();
      EXPECT_NEAR(decay.tau_h, 1.7, 1e-6);
      EXPECT_NEAR(decay.offset / scale, 0.4, 1e-6);
      EXPECT_NEAR(decay.r_squared, 1, 1e-9);
    }
  }
}

TEST(Decay, IsNearlyUnbiasedUnderNoiseAndUnevenSpacing) {
  Random random(1);
  double sum = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Sample> samples;
    for (double t = 0; t < 6; t += 0.2 * random.uniform()) {
      samples.push_back(
          {kOrigin + from_hours(t), std::exp(-t / 1.2) + 0.3 + 0.02 * random.normal()});
    }
    sum += fit_decay(samples).value().tau_h;
  }
  EXPECT_NEAR(sum / 200, 1.2, 0.03);
}

TEST(Decay, RefusesWhatCannotShowATimeConstant) {
  const auto decay = [](double t) { return std::exp(-t); };
  EXPECT_FALSE(fit_decay(sampled(decay, 3 * kHour, kHour))) << "three samples";
  EXPECT_FALSE(fit_decay(sampled(decay, 20 * kHour, 4 * kHour))) << "over within one step";
  EXPECT_FALSE(fit_decay(sampled([](double) { return 2.0; }, kDay, kHour)));
  EXPECT_FALSE(fit_decay(sampled([](double t) { return std::exp(t / 9); }, kDay, kHour)));
}

TEST(TailFinder, FindsOneTailEachCycleWhateverTheTimeOfDay) {
  for (int shift_h = 0; shift_h < 24; ++shift_h) {
    for (const double tau_h : {0.3, 1.0, 5.0}) {
      const auto tails = tails_of([=](double t) { return daily_cycle(t + shift_h, tau_h); });
      ASSERT_GE(tails.size(), 9) << shift_h << " " << tau_h;
      for (std::size_t i = 2; i < tails.size(); ++i) {  // The log may begin in mid-fall.
        EXPECT_EQ(tails[i].time - tails[i - 1].time, kDay);
        EXPECT_NEAR(tails[i].tau_h, tau_h, 1e-4);
      }
    }
  }
}

TEST(TailFinder, PassesOverTheShorterFallsOfACycle) {
  const auto with_spray = [](double t) {
    const double since_spray = std::fmod(t, 24) - 4;
    return since_spray >= 0 && since_spray < 4 ? 2 * std::exp(-since_spray / 0.5)
                                               : daily_cycle(t, 1.5);
  };
  const auto tails = tails_of(with_spray);
  EXPECT_EQ(tails.size(), 10);
  for (const DryingTail& tail : tails) EXPECT_NEAR(tail.tau_h, 1.5, 0.01);
}

TEST(TailFinder, SeesThroughAFloorSpikesAndDropouts) {
  int count = 0;
  const auto tails = tails_of([&count](double t) {
    if (++count % 61 == 0) return count % 2 == 0 ? 50.0 : 0.0;
    return daily_cycle(t, 1.5) > 0.1 ? daily_cycle(t, 1.5) : 0.0;
  });
  EXPECT_EQ(tails.size(), 10);
  for (const DryingTail& tail : tails) EXPECT_NEAR(tail.tau_h, 1.5, 0.05);
}

TEST(TailFinder, FindsNoneWhereNothingDecays) {
  Random random(1);
  EXPECT_TRUE(tails_of([](double) { return 0.0; }).empty());
  EXPECT_TRUE(tails_of([](double t) { return std::fmod(t, 24) < 8 ? 1.0 : 0.02; }).empty());
  EXPECT_TRUE(tails_of([](double t) { return 1 + 0.2 * std::sin(t / 4); }).empty());
  EXPECT_TRUE(tails_of([&random](double) { return random.exponential(); }).empty());
  EXPECT_TRUE(tails_of([](double t) { return daily_cycle(t, 0.3); }, 2 * kHour).empty());
}

}  // namespace
}  // namespace patina
