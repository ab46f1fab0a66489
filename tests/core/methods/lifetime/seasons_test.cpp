// Clocks that the weather drives.

#include <cmath>
#include <numbers>
#include <vector>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/lifetime/fit.h"
#include "core/methods/lifetime/remaining_life.h"
#include "core/methods/lifetime/season_fit.h"

namespace patina::lifetime {
namespace {

// Its mean over the year is one. A positive amplitude puts the wet season in January.
double seasonal_rate(double day, double amplitude) {
  return std::exp(amplitude * std::cos(2 * std::numbers::pi * day / seasons::kYear)) /
         std::cyl_bessel_i(0, std::abs(amplitude));
}

// Its hours wet add up at `level` times that rate, and it fails when they reach `threshold`.
Life seasonal_life(double began, double amplitude, double level, double threshold, int days = 730) {
  Life life{.path = {Usage()}, .sound_until = 1.0 * days, .began = began};
  Usage usage{};
  for (int day = 1; day <= days; ++day) {
    const double gain = level * seasonal_rate(began + day - 0.5, amplitude);
    for (const Clock clock : {wetness, charge})
      usage[clock] = {usage[clock].amount + gain, 1.0 * day};
    usage[age] = {1.0 * day, 1.0 * day};
    life.path.push_back(usage);
    if (!life.failed() && usage[wetness].amount >= threshold)
      life.failed_by = life.sound_until = day;
  }
  return life;
}

std::vector<Life> exposure_test(double amplitude) {
  Random random(1);
  std::vector<Life> lives;
  for (std::size_t platform = 0; platform < 12; ++platform) {
    lives.push_back(seasonal_life(0, amplitude, std::exp(0.4 * random.normal()),
                                  300 * std::exp(0.05 * random.normal())));
    lives.back().platform = platform;
  }
  return lives;
}

Window window_at(const Model& model, const Life& life, double days_old) {
  return RemainingLife(model, "",
                       outlooks_of(model.paces, life.at(days_old), life.calendar_at(days_old)))
      .window(1e4);
}

TEST(SeasonalFit, ForecastsPanelsThatBeginInAnySeasonOfEitherHemisphere) {
  for (const double amplitude : {0.9, -0.9}) {
    const Model model = fit(exposure_test(amplitude), {.outdoors = true}).model;
    const Model blind = fit(exposure_test(amplitude)).model;
    EXPECT_LT(std::abs(model.paces[wetness].trend - 1),
              std::abs(blind.paces[wetness].trend - 1) / 2)
        << "seasons are not a trend with age";
    double error = 0;
    double blind_error = 0;
    for (const double began : {340.0, 430.0, 520.0, 610.0}) {
      const Life life = seasonal_life(began, amplitude, 1, 300);
      const double left = life.failed_by - 56;
      const Window window = window_at(model, life, 56);
      EXPECT_LT(window.quantiles.front(), left) << amplitude << " from day " << began;
      EXPECT_GT(window.quantiles.back(), left) << amplitude << " from day " << began;
      error += std::abs(std::log(window.median() / left));
      blind_error += std::abs(std::log(window_at(blind, life, 56).median() / left));
    }
    EXPECT_LT(error, 0.6 * blind_error) << amplitude;
  }
}

TEST(SeasonalFit, TakesTheSeasonsOfTheWeatherWhereTheModelWillBeUsed) {
  seasons::MonthlyRecord south;
  for (int day = 0; day < 3650; ++day) south.add({1.0 * day, 1}, seasonal_rate(day, -0.9), 1);
  const Model model = fit(exposure_test(0.9), {.outdoors = true, .wet_hours = south}).model;
  EXPECT_NEAR(model.paces[wetness].site.harmonics[0], -0.9, 0.15);
  EXPECT_NEAR(model.paces[wetness].rate /
                  fit(exposure_test(0.9), {.outdoors = true}).model.paces[wetness].rate,
              1, 0.05);
}

TEST(SeasonalFit, ThreeSitesThatAreAlikeDoNotSpeakForAll) {
  std::vector<Life> lives(3, seasonal_life(0, 0, 1, 600));
  for (std::size_t i = 0; i < lives.size(); ++i) lives[i].platform = i;
  EXPECT_GT(fit(lives, {.outdoors = true}).model.paces[charge].spread, 0.35);
}

TEST(SeasonalFit, AChamberHasNoSeasonsAndNoLuck) {
  const Model model = fit(exposure_test(0.9)).model;
  for (const Pace& pace : model.paces) EXPECT_EQ(pace.site, seasons::Profile());
}

TEST(SharedWeather, WidensTheRulesThatCannotSeeItAndFadesWithTheYears) {
  const auto scales = [](double days_of_weather) {
    Model model{.rules = {{.weight = 1}, {.weight = 0}}};
    model.paces[wetness].site = seasons::kUnknownSite;
    model.rules[0].exponents[wetness] = model.rules[1].exponents[age] = 1;
    for (Rule& rule : model.rules) rule.thresholds.pool.scale = 0.1;
    allow_for_shared_weather(model, days_of_weather);
    return std::pair(model.rules[0].thresholds.pool.scale, model.rules[1].thresholds.pool.scale);
  };
  EXPECT_LT(scales(365).first, 0.125);
  EXPECT_GT(scales(365).second, 0.3);
  EXPECT_LT(scales(3650).second, 0.17);
}

TEST(SeasonalOutlook, AYearAheadStaysUncertainHoweverWellTheRateIsKnown) {
  const Pace pace{.spread = 0.01, .burstiness = 0, .site = seasons::kUnknownSite};
  const Life life = seasonal_life(0, 0, 1, kNever);
  const Outlook outlook(wetness, pace, life.at(730), life.calendar_at(730));
  EXPECT_NEAR(outlook.after(seasons::kYear).coming.log_sd, 0.22, 0.02);
}

TEST(SeasonalOutlook, TellsAHarshSiteFromAWetSpell) {
  PerClock<Pace> paces;
  paces[wetness] = {.spread = 0.1, .burstiness = 0.5, .site = {{}, 0.1, 0.2, 0.2}};
  paces[charge] = {.spread = 0.4, .burstiness = 4, .site = {{}, 0.15, 0.35, 0.3}};
  const Life life = seasonal_life(0, 0, 1.5, kNever, 56);
  const auto next_year = [&](ClockReading hours_wet) {
    Usage usage = life.at(56);
    usage[wetness] = hours_wet;
    return outlooks_of(paces, usage, life.calendar_at(56))[charge].after(365).coming;
  };
  // The charge ran at 1.5 times the fleet's rate each time.
  const auto wet_spell = next_year({1.5 * 56, 56});
  const auto harsh_site = next_year({56, 56});
  const auto no_humidity = next_year({});
  EXPECT_LT(wet_spell.median, no_humidity.median);
  EXPECT_GT(harsh_site.median, no_humidity.median);
  EXPECT_LT(harsh_site.log_sd, no_humidity.log_sd);
  EXPECT_EQ(next_year({10, 20}).median, no_humidity.median) << "it missed most of that weather";
}

TEST(SeasonalOutlook, LearnsFromEarlierLivesAndFillsAGapByItsSeason) {
  const Pace pace{.spread = 0.5, .burstiness = 1, .site = seasons::kUnknownSite};
  const Life young = seasonal_life(10 * seasons::kYear, 0.9, 1, kNever, 60);
  Calendar calendar = young.calendar_at(60);
  Usage usage = young.at(240);  // Nothing was heard from March to August.
  const Outlook unknown(wetness, pace, usage, calendar);
  calendar.earlier = seasonal_life(0, 0.9, 1, kNever, 3652).calendar_at(3652).life;
  const Outlook learnt(wetness, pace, usage, calendar);

  double missed = 0;
  for (int day = 60; day < 240; ++day) missed += seasonal_rate(day + 0.5, 0.9);
  EXPECT_NEAR(learnt.after(0).missed.median / missed, 1, 0.25);
  EXPECT_GT(unknown.after(0).missed.median / missed, 2);
  EXPECT_LT(learnt.after(90).coming.log_sd, unknown.after(90).coming.log_sd);
}

}  // namespace
}  // namespace patina::lifetime
