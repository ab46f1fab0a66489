#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "core/methods/hawkes/adaptation.h"
#include "core/methods/hawkes/fit.h"
#include "core/methods/hawkes/likelihood.h"
#include "core/methods/hawkes/simulate.h"
#include "core/methods/numerics/statistics.h"

namespace patina::hawkes {
namespace {

DailyProfile mornings() {
  DailyProfile::Bins weights;
  weights.fill(1);
  std::fill_n(weights.begin() + 12, 12, 9);  // From 06:00 to noon.
  return DailyProfile(weights);
}

Series draw(const Process& process, double until, std::uint64_t seed) {
  Random random(seed);
  return simulate(process, {}, {.until = until}, random);
}

Series every(double step, int count) {
  Series series{.end = step * count, .marks = std::vector<double>(count, 1.0)};
  for (int i = 0; i < count; ++i) series.times.push_back(step * (i + 0.5));
  return series;
}

// Equations 3 and 5 as printed, with a fine midpoint rule.
double naive_log_likelihood(const Series& series, const DailyProfile& daily, Parameters at) {
  const auto intensity = [&](double time) {
    double sum = at.mu * daily.at(time);
    for (std::size_t i = 0; i < series.times.size() && series.times[i] < time; ++i) {
      sum += at.omega * series.marks[i] * at.beta * std::exp(-at.beta * (time - series.times[i]));
    }
    return sum;
  };
  double total = 0;
  for (const double time : series.times) total += std::log(intensity(time));
  constexpr int kSteps = 40'000;
  const double step = (series.end - series.start) / kSteps;
  for (int i = 0; i < kSteps; ++i) total -= step * intensity(series.start + (i + 0.5) * step);
  return total;
}

const std::vector<Series> kTiedAndMarked = {
    {0.1, 4.1, {0.3, 0.4, 0.4, 1.35, 2.9, 4.1}, {1, 2, 0.5, 3, 1, 1}},
    {-2, 0, {-1.7, -0.2}, {0.7, 1.1}},
    {5, 6, {}, {}}};

TEST(HawkesLikelihood, EqualsThePrintedEquations) {
  const Parameters at{0.8, 0.4, 1.7};
  double expected = 0;
  for (const Series& series : kTiedAndMarked)
    expected += naive_log_likelihood(series, mornings(), at);
  EXPECT_NEAR(Likelihood(kTiedAndMarked, mornings()).at(at).log_likelihood, expected, 1e-3);
}

TEST(HawkesLikelihood, GradientAndInformationEqualFiniteDifferences) {
  const Likelihood likelihood(kTiedAndMarked, mornings());
  const Parameters at{0.8, 0.4, 1.7};
  std::size_t i = 0;
  for (const auto member : {&Parameters::mu, &Parameters::omega, &Parameters::beta}) {
    Parameters above = at;
    Parameters below = at;
    above.*member += 1e-6;
    below.*member -= 1e-6;
    const double rise = likelihood.at(above).log_likelihood - likelihood.at(below).log_likelihood;
    EXPECT_NEAR(likelihood.at(at).gradient.at(i), rise / 2e-6, 1e-6);
    for (std::size_t by = 0; by < 3; ++by) {
      const double fall = likelihood.at(below).gradient[by] - likelihood.at(above).gradient[by];
      EXPECT_NEAR(likelihood.information(at).at(3 * i + by), fall / 2e-6, 1e-6);
    }
    ++i;
  }
}

TEST(HawkesFit, StandardErrorsMatchTheScatterOfRepeatedFits) {
  const Process truth{.parameters = {1, 0.25, 4}, .mean_mark = 2};
  std::vector<double> omegas;
  std::vector<double> betas;
  int rejected = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const std::vector<Series> series = {draw(truth, 300, seed), draw(truth, 200, seed + 1000)};
    const FitSummary fitted = fit(series);
    ASSERT_TRUE(fitted.usable && fitted.standard_errors) << fitted.message;
    omegas.push_back((fitted.process.parameters.omega - 0.25) / fitted.standard_errors->omega);
    betas.push_back((fitted.process.parameters.beta - 4) / fitted.standard_errors->beta);
    rejected += fitted.rescaling.p_value < 0.05 ? 1 : 0;
  }
  for (const auto& errors : {omegas, betas}) {
    EXPECT_NEAR(mean(errors), 0, 0.35);
    EXPECT_NEAR(std::sqrt(variance(errors)), 1, 0.25);
  }
  EXPECT_LE(rejected, 5);
}

TEST(HawkesFit, DailyBackgroundIsNotMistakenForExcitation) {
  const Series series = draw({.parameters = {4, 0, 1}, .daily = mornings()}, 300, 1);
  const FitSummary constant = fit({&series, 1});
  const FitSummary daily = fit({&series, 1}, {.background = FitOptions::Background::daily});
  EXPECT_GT(constant.process.branching_ratio(), 0.25);
  EXPECT_LT(daily.process.branching_ratio(), 0.12);
  EXPECT_GT(daily.log_likelihood, constant.log_likelihood + 100);
  EXPECT_NEAR(daily.process.daily.at(9.0 / 24), 3, 0.4);
}

TEST(HawkesFit, RegularEventsGiveNoExcitationAndFailTheCheck) {
  const Series series = every(0.5, 100);
  const FitSummary fitted = fit({&series, 1});
  ASSERT_TRUE(fitted.usable);
  EXPECT_EQ(fitted.termination, Termination::converged);
  EXPECT_EQ(fitted.message, "the events do not excite each other, so beta has no meaning");
  EXPECT_EQ(fitted.process.parameters.omega, 0);
  EXPECT_DOUBLE_EQ(fitted.process.parameters.mu, 2);
  EXPECT_NEAR(fitted.log_likelihood, 100 * std::log(2) - 100, 1e-9);
  EXPECT_FALSE(fitted.standard_errors);
  EXPECT_LT(fitted.rescaling.p_value, 1e-6);
}

TEST(HawkesFit, SaysWhyItCannot) {
  const auto message = [](const Series& series) {
    const FitSummary fitted = fit({&series, 1});
    EXPECT_EQ(fitted.termination, Termination::invalid_input);
    return fitted.usable ? "" : fitted.message;
  };
  EXPECT_THAT(message(every(1, 2)), testing::HasSubstr("three events"));
  EXPECT_THAT(message({1, 1, {1, 1, 1}, {1, 1, 1}}), testing::HasSubstr("span"));
  EXPECT_THAT(message({0, 3, {2, 1, 3}, {1, 1, 1}}), testing::HasSubstr("in order"));
  EXPECT_THAT(message({0, 3, {1, 2, 3}, {1, 0, 1}}), testing::HasSubstr("positive"));
}

TEST(HawkesSimulation, CountsAgreeWithTheirExpectation) {
  const Process process{.parameters = {2, 0.3, 1.5}, .daily = mornings(), .mean_mark = 2};
  const Series history{0, 0.1, {0.0, 0.05, 0.1}, {1, 2, 3}};
  double recent = 0;
  for (std::size_t i = 0; i < 3; ++i)
    recent += history.marks[i] / 2 * 1.5 * std::exp(-1.5 * (0.1 - history.times[i]));

  Random random(1);
  std::vector<double> counts;
  for (int i = 0; i < 4000; ++i) {
    const Series future = simulate(process, history, {.until = 6.1}, random);
    ASSERT_TRUE(std::ranges::all_of(future.marks, [](double mark) { return mark > 0; }));
    counts.push_back(static_cast<double>(future.times.size()));
  }
  // The mean intensity relaxes to μ / (1 − n) at the rate β·(1 − n).
  const double closed_form = 5 * 6 + 0.6 * (recent - 5) * (1 - std::exp(-0.6 * 6)) / 0.6;
  EXPECT_NEAR(mean(counts), closed_form, 0.02 * closed_form);
  const Expectation expected{0.1, mornings(), 0.6, 1.5, recent};
  EXPECT_NEAR(expected.count(6, 5), closed_form, 1e-9);
}

TEST(HawkesSimulation, ASupercriticalProcessStops) {
  const Process explosive{.parameters = {1, 3, 5}};
  Random random(1);
  const Series capped = simulate(explosive, {}, {.until = 1e9, .max_events = 5000}, random);
  EXPECT_EQ(capped.times.size(), 5000U);
  EXPECT_EQ(capped.end, capped.times.back());

  const Series spaced = simulate(explosive, {}, {.until = 100, .spacing = 0.125}, random);
  EXPECT_GT(spaced.times.size(), 700U);
  const auto too_close = [](double first, double second) { return second - first < 0.125 - 1e-12; };
  EXPECT_EQ(std::ranges::adjacent_find(spaced.times, too_close), spaced.times.end());
}

Expectation adapt(const Process& prior, const Series& series) {
  Adaptation adaptation;

  for (std::size_t i = 0; i < series.times.size(); ++i)
    adaptation.add(prior, series.times[i], series.marks[i], series.times[i]);
  return adaptation.expectation(prior, series.end);
}

TEST(HawkesAdaptation, LearnsTheSeriesOwnExcitationAndDay) {
  const Process prior{.parameters = {1, 0.3, 2}};
  // Marks of 50 µA would make the prior's ω explosive, if they were not scaled.
  const Expectation excited =
      adapt(prior, draw({.parameters = {1, 0.015, 2}, .mean_mark = 50}, 1000, 1));
  EXPECT_NEAR(excited.branching_ratio, 0.75, 0.08);
  EXPECT_NEAR(excited.dispersion, 1 / (0.25 * 0.25), 5);

  const Expectation daily =
      adapt(prior, draw({.parameters = {3, 0, 2}, .daily = mornings()}, 500, 2));
  EXPECT_LT(daily.branching_ratio, 0.1);
  EXPECT_NEAR(daily.daily.integral(0.25, 0.5), 0.75, 0.12);
}

TEST(HawkesAdaptation, AnOutageIsNoLull) {
  const Process prior{.parameters = {1, 0.3, 2}};
  Adaptation adaptation;
  for (int day = 0; day < 60; ++day)
    adaptation.add(prior, day + (day < 30 ? 0.5 : 100.5), 1, day + 0.5);
  EXPECT_LT(adaptation.expectation(prior, 160).dispersion, 0.15);
}

TEST(HawkesAdaptation, ClockworkHasLittleDispersion) {
  EXPECT_LT(adapt({.parameters = {1, 0.3, 2}}, every(1, 60)).dispersion, 0.15);
}

}  // namespace
}  // namespace patina::hawkes
