#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "core/methods/numerics/distributions.h"
#include "tools/bench/thickness/plates.h"

namespace patina::thickness {
namespace {

using testing::Contains;
using testing::HasSubstr;

const PosteriorOptions kAsGauged{.gauge = std::nullopt};

Sample sample_of(double original, const std::vector<double>& readings) {
  return summarize(original, readings, kUsualNoise);
}

// The same posterior by brute force: over the location and the scale, with the noise integrated
// numerically for each reading, and the prior carried over by a numerical Jacobian.
double naive_share_below(double bound, const std::vector<double>& depths, double noise) {
  constexpr double kOriginal = 8;
  double below = 0;
  double total = 0;
  for (int i = 0; i < 150; ++i) {
    for (int j = 0; j < 50; ++j) {
      const double scale = 0.02 * std::exp(0.11 * j);
      const double location = scale * (-4.5 + 0.07 * i);
      const auto at = TruncatedNormal{location, scale, kOriginal}.moments();
      const auto moved = TruncatedNormal{location + 1e-4, scale, kOriginal}.moments();
      const auto widened = TruncatedNormal{location, scale + 1e-4, kOriginal}.moments();
      double weight = std::abs((moved.mean - at.mean) * (widened.sd - at.sd) -
                               (widened.mean - at.mean) * (moved.sd - at.sd)) *
                      scale * scale * std::pow(std::hypot(at.mean, noise), -1.5) /
                      std::sqrt(std::hypot(at.sd, noise));
      for (const double read : depths) {
        double density = 0;
        const double width = (read + 5 * noise) / 40;
        for (int k = 0; k < 40; ++k) {
          const double depth = (k + 0.5) * width;
          density += width * std::exp(-(std::pow((depth - location) / scale, 2) +
                                        std::pow((read - depth) / noise, 2)) /
                                      2);
        }
        weight *= density / (scale * at.mass);
      }
      total += weight;
      if (at.mean < bound) below += weight;
    }
  }
  return below / total;
}

TEST(TruncatedNormal, HasTheHalfNormalsMoments) {
  const auto moments = TruncatedNormal{0, 0.5, 8}.moments();
  EXPECT_NEAR(moments.mean, 0.5 * std::sqrt(2 / std::numbers::pi), 1e-12);
  EXPECT_NEAR(moments.sd, 0.5 * std::sqrt(1 - 2 / std::numbers::pi), 1e-12);
}

TEST(TruncatedNormal, ReachesAnyMeanFromEitherEnd) {
  for (const double mean : {1e-4, 0.3, 4.0, 7.9}) {
    const double widest = TruncatedNormal::widest_scale(mean, 8);
    for (const double scale : {widest, widest / 4, widest / 100}) {
      EXPECT_NEAR(TruncatedNormal::with_mean(mean, scale, 8).moments().mean, mean, 1e-5 * mean);
    }
  }
}

TEST(Posterior, AgreesWithBruteForceUnderHeavyTruncation) {
  const std::vector<double> depths = {-0.04, 0.03, 0.11, 0.2, 0.32, 0.55};
  std::vector<double> readings = depths;
  for (double& reading : readings) reading = 8 - reading;
  const Posterior posterior = infer(summarize(8, readings, 0.05), kAsGauged);
  for (const double level : {0.05, 0.5, 0.95}) {
    EXPECT_NEAR(naive_share_below(posterior.depth.mean.quantile(level), depths, 0.05), level, 0.01);
  }
}

TEST(Posterior, IsStudentsIntervalFarFromBothEnds) {
  for (const int count : {40, 100'000}) {
    Random random(7);
    const Sample sample = survey_of({4, 0.3, 8}, count, random);
    const double half =
        student_t_quantile(0.975, count - 1) * std::sqrt(sample.variance / (count - 1));
    const Estimate mean = infer(sample, kAsGauged).depth.mean.estimate();
    EXPECT_NEAR(mean.low, sample.mean - half, 0.04 * half);
    EXPECT_NEAR(mean.high, sample.mean + half, 0.04 * half);
  }
}

TEST(Posterior, HoldsTheTrueMeanNineteenTimesInTwenty) {
  constexpr int kPlates = 800;
  for (const int count : {6, 15, 104}) {
    Random random(static_cast<std::uint64_t>(count));
    double held = 0;
    for (int i = 0; i < kPlates; ++i) {
      const TruncatedNormal plate{0.2 + 0.0015 * i, 0.4, 8};
      const Posterior posterior = infer(survey_of(plate, count, random), kAsGauged);
      const double level = posterior.depth.mean.cdf(plate.moments().mean);
      if (level > 0.025 && level < 0.975) held += 1.0 / kPlates;
    }
    EXPECT_NEAR(held, 0.95, 0.03) << count << " readings";
  }
}

TEST(Posterior, HalvesTheErrorAgainstThePapersWeighings) {
  for (const int count : {6, 104}) {
    const WeighingErrors errors = errors_against_weighing(count);
    EXPECT_NEAR(errors.plain, 0.221, 1e-3);
    EXPECT_LT(errors.corrected, 0.12);
  }
}

TEST(Posterior, IsOrderedAndWithinThePlateForAnyReadings) {
  const std::vector<std::vector<double>> surveys = {{8, 8, 8},   {8.1, 8.05, 8.2}, {0, 0, 0},
                                                    {0, 4, 8},   {7.5, 7.5, 7.5},  {7, 7.1, 16},
                                                    {0.01, 0, 9}};
  for (const auto& readings : surveys) {
    for (const bool iterate : {false, true}) {
      const Posterior posterior = infer(sample_of(8, readings), {.iterate = iterate});
      for (const Marginal* marginal : {&posterior.depth.mean, &posterior.depth.sd}) {
        const auto [value, low, high] = marginal->estimate();
        EXPECT_TRUE(0 <= low && low <= value && value <= high && high <= 8 && low < high)
            << readings[0] << ": " << low << ' ' << value << ' ' << high;
      }
    }
  }
}

TEST(Posterior, TakesReadingsAboveTheOriginalAsNoise) {
  const Sample sample = sample_of(8, {8.08, 7.95, 8.11, 7.9, 8.04, 7.93, 8.06, 7.99});
  EXPECT_EQ(sample.far_above, 0U);
  EXPECT_GT(sample.noise, 0.05);
  EXPECT_LT(infer(sample, kAsGauged).depth.mean.estimate().high, 0.15);
}

TEST(Posterior, IteratingNarrowsTheIntervalWithNoNewData) {
  const Sample sample = sample_of(8, {7.2, 6.6, 6.9});
  const Posterior once = infer(sample, kAsGauged);
  const Posterior iterated = infer(sample, {.gauge = std::nullopt, .iterate = true});
  EXPECT_GE(iterated.iterations, 1);
  EXPECT_LT(iterated.depth.mean.sd(), once.depth.mean.sd());
  EXPECT_NEAR(iterated.depth.mean.mean(), 1.1, 0.05);
}

TEST(Posterior, AccuracyIndexIsPositiveOnTheSafeSide) {
  const Posterior posterior = infer(survey_averaging(8, 7, 10'000), {});
  EXPECT_NEAR(accuracy_index(posterior, 1.289 - 0.13), 1, 0.02);
  EXPECT_NEAR(accuracy_index(posterior, 1.289 + 0.26), -2, 0.02);
}

TEST(Posterior, TheReadingsAskedForGiveThePrecision) {
  const Posterior first = infer(survey_averaging(8, 7, 30), {});
  const auto more = more_readings_for(first, 0.28);
  ASSERT_GT(more.value_or(0), 0);
  const Estimate then =
      infer(survey_averaging(8, 7, 30 + static_cast<int>(*more)), {}).depth.mean.estimate();
  EXPECT_NEAR((then.high - then.low) / 2, 0.278, 0.003);
  EXPECT_EQ(more_readings_for(first, 1), 0);
  EXPECT_EQ(more_readings_for(first, 0.2), std::nullopt);
}

TEST(GaugeError, IsRecoveredFromTwoSidedReadings) {
  Random random(3);
  std::vector<TwoSided> points;
  for (int i = 0; i < 4000; ++i) {
    const double depth = 0.1 + 2 * random.uniform();
    const double error = 0.2 * std::pow(depth, 0.8) * random.exponential();
    points.push_back({depth - error / 2, depth + error / 2});
  }
  const GaugeFit fit = fit_gauge_error(points);
  EXPECT_NEAR(fit.scale, 0.2, 0.01);
  EXPECT_NEAR(fit.exponent, 0.8, 0.06);
  EXPECT_THAT(fit_gauge_error(std::span(points).first(7)).reason, HasSubstr("needs 8"));
}

std::vector<DatedSample> yearly(const std::vector<double>& averages, int readings = 104) {
  std::vector<DatedSample> surveys;
  surveys.reserve(averages.size());
  for (const double average : averages) {
    surveys.push_back(
        {static_cast<double>(surveys.size()), survey_averaging(8, average, readings)});
  }
  return surveys;
}

const AssessmentOptions kToSix{.posterior = kAsGauged, .limit = 6, .horizon = 100};

TEST(Assessment, FollowsASteadyLossToTheLimit) {
  const Assessment assessment = assess(yearly({7.6, 7.4, 7.2, 7.0}), kToSix);
  EXPECT_TRUE(assessment.well_founded());
  EXPECT_THAT(assessment.remarks, testing::IsEmpty());
  EXPECT_NEAR(assessment.trend->rate.value, 0.2, 0.005);
  EXPECT_NEAR(assessment.window()->median(), 5, 0.15);
}

TEST(Assessment, CarriesEachSurveysUncertaintyIntoTheWindow) {
  const auto width = [](int readings) {
    const Window window = *assess(yearly({7.6, 7.4, 7.2, 7.0}, readings), kToSix).window();
    return window.quantiles[3] - window.quantiles[1];
  };
  EXPECT_NEAR(width(100) / width(400), 2, 0.15);
}

TEST(Assessment, SaysWhyAWindowIsAbsentOrDoubtful) {
  const auto remarks = [](const std::vector<double>& averages) {
    return assess(yearly(averages), kToSix).remarks;
  };
  EXPECT_THAT(remarks({7.5}), Contains(HasSubstr("second survey")));
  EXPECT_THAT(remarks({7.5, 7.5, 7.5}), Contains(HasSubstr("do not yet show thinning")));
  EXPECT_THAT(remarks({7.7, 7.7, 7.6, 7.2, 6.4}), Contains(HasSubstr("steady rate")));
  EXPECT_THAT(remarks({7, 5.5}), Contains(HasSubstr("below the limit")));
}

TEST(Assessment, StartsAgainAfterARenewal) {
  const Assessment assessment = assess(yearly({6.5, 5.5, 7.9, 7.7}), kToSix);
  EXPECT_FALSE(assessment.failed());
  EXPECT_EQ(assessment.history.size(), 2U);
  EXPECT_THAT(assessment.remarks, Contains(HasSubstr("leaves out 2 earlier surveys")));
}

}  // namespace
}  // namespace patina::thickness
