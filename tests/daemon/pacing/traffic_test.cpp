// What an interval of an hour saves, on simulated platforms and in simulated time.

#include <map>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "core/domain/exposure_records.h"
#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "core/formats/payloads/encode.h"
#include "daemon/pacer.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {
namespace {

// Counts the JSON that a daemon with this interval would publish.
class Meter {
 public:
  explicit Meter(Duration interval) : pacer_(interval) {}

  void take(const Pacer::View& newest, Time now) {
    const Pacer::View view = pacer_.pace(newest, Pacer::Instant(now.time_since_epoch()));
    for (const Forecast& one : view->forecasts) {
      const std::size_t bytes = count(fmt::format("{}/{}", one.panel, name_of(one.kind)), one);
      forecasts += bytes > 0 ? 1 : 0;
      forecast_bytes += bytes;
    }
    for (const Plan& one : view->plans) count(one.panel + "/plan", one);
    for (const PanelExposure& one : view->exposure.panels) count(one.entry.panel, one);
    count("exposure", view->exposure);
    count("status", view->status);
  }
  void start_counting() { forecasts = forecast_bytes = all_bytes = 0; }

  std::size_t forecasts = 0;
  std::size_t forecast_bytes = 0;
  std::size_t all_bytes = 0;

 private:
  template <class Output>
  std::size_t count(const std::string& topic, const Output& output) {
    std::string payload = to_json(to_record(output));
    std::string& retained = retained_[topic];
    if (payload == retained) return 0;
    retained = std::move(payload);
    all_bytes += retained.size();
    return retained.size();
  }

  Pacer pacer_;
  std::map<std::string, std::string> retained_;
};

Pacer::View view_of(const Platform& platform) {
  auto view = std::make_shared<PlatformView>(PlatformView{platform.status(), platform.forecasts()});
  view->exposure = platform.exposure();
  view->plans = platform.plans(view->forecasts);
  return view;
}

// One panel is read every five minutes, and its traffic is counted on the day after `age`.
void expect_under_a_tenth(Profile profile, Duration age) {
  const simulator::FleetOptions options{.profile = profile, .panels = 1, .length = age + kDay};
  auto setup = std::make_shared<Setup>(Setup::built_in(profile));
  setup->settings.metal_loss.limit = 100;
  simulator::SimulatedPlatform sensors(options, 0);
  Platform platform(sensors.name(), setup);
  Meter before(Duration(0));
  Meter after(kHour);
  while (const Reading* reading = sensors.next()) {
    platform.add(*reading);
    if (reading->time < options.start + age - kHour) continue;
    platform.settle();
    const Pacer::View view = view_of(platform);
    for (Meter* meter : {&before, &after}) {
      if (reading->time == options.start + age) meter->start_counting();
      meter->take(view, reading->time);
    }
  }
  fmt::print("forecasts: {} to {}, and {} to {} bytes; all retained topics: {} to {} bytes\n",
             before.forecasts, after.forecasts, before.forecast_bytes, after.forecast_bytes,
             before.all_bytes, after.all_bytes);
  EXPECT_GE(after.forecasts, 48);
  EXPECT_LT(10 * after.forecasts, before.forecasts);
  EXPECT_LT(10 * after.forecast_bytes, before.forecast_bytes);
  EXPECT_LT(10 * after.all_bytes, before.all_bytes);
}

TEST(Traffic, AnIntervalOfAnHourLeavesUnderATenthOutdoors) {
  expect_under_a_tenth(Profile::outdoor, 30 * kDay);
}

TEST(Traffic, AnIntervalOfAnHourLeavesUnderATenthInAChamber) {
  expect_under_a_tenth(Profile::chamber, 10 * kDay);
}

}  // namespace
}  // namespace patina::test
