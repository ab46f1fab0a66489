// Values that screening leaves out are marked, and do not flatten a chart.

#include <algorithm>
#include <cmath>
#include <functional>

#include <gmock/gmock.h>

#include "core/engine/setup.h"
#include "core/report/history/platform_history.h"
#include "core/report/history/probe_trace.h"
#include "core/report/svg.h"

namespace patina {
namespace {

constexpr Time kFirstReading = std::chrono::sys_days(std::chrono::year(2025) / 3 / 1);

// Twenty days of hourly readings, wet each night with up to 1 µA, after `spoil` has had each.
PanelCharts charts_after(const std::function<void(int hour, Reading&)>& spoil) {
  PlatformHistory history("dock", std::make_shared<Setup>(Setup::built_in(Profile::outdoor)),
                          {"1"});
  for (int hour = 0; hour < 20 * 24; ++hour) {
    const double wet = std::abs(hour % 24 - 12) / 12.0;
    Reading reading{
        kFirstReading + hour * kHour, 50 + 45 * wet, 20 + wet, 12'000 * wet, {{"1", wet}}};
    spoil(hour, reading);
    history.platform().add(reading);
  }
  history.platform().settle();
  const PlatformView view{.forecasts = history.platform().forecasts()};
  return history.charts(find_panel(view, "1").value());
}

double highest(const Chart& chart, bool left_out) {
  double most = 0;
  for (const Chart::Series& series : chart.series) {
    if ((series.style == Chart::Series::Style::left_out) != left_out) continue;
    for (const double value : series.y) most = std::fmax(most, value);
  }
  return most;
}

TEST(LeftOut, ErrorCodesAreMarkedHoweverManyAndSetNoScale) {
  const PanelCharts charts = charts_after([](int hour, Reading& reading) {
    if (hour % 30 == 29) reading.zra[0].value = 65535;
  });
  const Chart& current = charts.readings.back().charts.front();
  EXPECT_EQ(highest(current, false), 1);
  EXPECT_THAT(current.series.back().y, testing::ElementsAreArray(std::vector(16, 65535.0)));
  EXPECT_THAT(draw(current, Hover::on).markup(),
              testing::AllOf(testing::HasSubstr("data-y='linear 0 1.08'"),
                             testing::ContainsRegex("href='#m4' x='[0-9.]+%' y='0.0%'"),
                             testing::HasSubstr(",65535")));
}

TEST(LeftOut, AChangeOfUnitIsMarkedFromItsStart) {
  const PanelCharts charts = charts_after([](int hour, Reading& reading) {
    if (hour >= 14 * 24 + 12 && hour < 17 * 24 + 12) reading.zra[0].value *= 1000;
  });
  const Chart& current = charts.readings.back().charts.front();
  EXPECT_EQ(highest(current, false), 1);
  EXPECT_EQ(highest(current, true), 1000);
}

TEST(LeftOut, ReadingsStrandedInTimeDoNotStretchTheAxis) {
  const PanelCharts charts = charts_after([](int hour, Reading& reading) {
    if (hour < 2) reading.time -= 4000 * kDay;
  });
  EXPECT_EQ(charts.readings.back().charts.front().x.low, on_time_axis(kFirstReading + 2 * kHour));
  std::string ranges;
  for (const RangeCharts& one : charts.readings) ranges += std::string(one.range.name) + ' ';
  EXPECT_EQ(ranges, "1d 7d all ");
}

TEST(LeftOut, AProbesSpikeAndDropoutAreMarkedButAConfirmedFallIsNot) {
  ProbeTrace trace;
  int day = 0;
  for (const double value : {10, 11, 12, 13, 14, 15, 65535, 17, 18, 0, 0, 21, 22, 2, 3, 4}) {
    trace.add({kFirstReading + day++ * kDay, "1", value}, false);
  }
  Chart chart;
  trace.draw_into(chart);
  EXPECT_THAT(chart.series.back().y, testing::ElementsAre(65535, 0, 0));
  EXPECT_EQ(chart.series.front().y.size(), 13);
}

}  // namespace
}  // namespace patina
