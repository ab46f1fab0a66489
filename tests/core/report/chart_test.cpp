#include <cmath>
#include <limits>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/report/document.h"
#include "core/report/format.h"
#include "core/report/shapes.h"
#include "core/report/svg.h"

namespace patina {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using AxisScale = Chart::Axis::Scale;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

Scale scale_over(double low, double high, AxisScale kind = AxisScale::linear) {
  Scale::Extent extent({.scale = kind});
  extent.include(low);
  extent.include(high);
  return {extent, 0};
}

std::vector<std::string> labels(const Scale& scale) {
  std::vector<std::string> all;
  for (const Tick& tick : scale.ticks()) {
    all.push_back(tick.context.empty() ? tick.label : tick.label + '|' + tick.context);
  }
  return all;
}

std::vector<std::string> date_labels(std::string_view from, std::string_view to) {
  return labels(
      scale_over(on_time_axis(*parse_time(from)), on_time_axis(*parse_time(to)), AxisScale::time));
}

// Ordinary values mixed with the worst that a double can hold.
rc::Gen<double> awkward_number() {
  return rc::gen::oneOf(rc::gen::arbitrary<double>(),
                        rc::gen::element(0.0, -0.0, 1.0, 1 + 1e-15, 1.7e9, 5e-324, 1e-300, 1.7e308,
                                         -1.7e308, kInfinity, -kInfinity, kNoValue));
}

TEST(Format, RoundsForPeople) {
  EXPECT_EQ(to_text(7.44826), "7.448");
  EXPECT_EQ(to_text(20864.4), "20864");
  EXPECT_EQ(to_text(-0.0), "0");
  EXPECT_EQ(to_text(1.23456e-7), "1.235e-07");
  EXPECT_EQ(to_text(*parse_time("2025-03-03T08:05:59Z")), "2025-03-03 08:05Z");
  EXPECT_EQ(to_text(std::vector{1.0, 2.5}), "1, 2.5");
  EXPECT_EQ(to_text(std::string("a\x1b[2J")), "a\\x1b[2J");
  EXPECT_EQ(span_text(0.5), "12 hours");
  EXPECT_EQ(span_text(45), "45 days");
  EXPECT_EQ(span_text(365), "12 months");
  EXPECT_EQ(span_text(1000), "2.7 years");
}

TEST(Scale, TicksAreRoundNumbers) {
  EXPECT_THAT(labels(scale_over(0, 100)), ElementsAre("0", "20", "40", "60", "80", "100"));
  EXPECT_THAT(labels(scale_over(-0.11, 0.31)), ElementsAre("-0.1", "0.0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(labels(scale_over(0.5, 2000, AxisScale::log)), ElementsAre("1", "10", "100", "1000"));
  EXPECT_DOUBLE_EQ(scale_over(1, 100, AxisScale::log).place(10), 0.5);
}

TEST(Scale, DatesFollowTheCalendarAndNameWhatChanges) {
  EXPECT_THAT(date_labels("2024-10-15", "2025-03-10"),
              ElementsAre("Nov|2024", "Dec", "Jan|2025", "Feb", "Mar"));
  EXPECT_THAT(date_labels("2025-03-03T13:00", "2025-03-04T13:00"),
              ElementsAre("18:00|3 Mar", "00:00|4 Mar", "06:00", "12:00"));
  EXPECT_THAT(date_labels("2025-03-03", "2046-01-01"), ElementsAre("2030", "2035", "2040", "2045"));
}

TEST(Scale, AConstantSitsInTheMiddleAndZeroOnTheFloor) {
  EXPECT_NEAR(scale_over(42, 42).place(42), 0.5, 1e-12);
  EXPECT_EQ(scale_over(0, 0).place(0), 0);
}

RC_GTEST_PROP(Scale, AnyExtentHasAFewTicksInside, ()) {
  const auto kind = *rc::gen::element(AxisScale::linear, AxisScale::log, AxisScale::time);
  const std::vector<Tick> ticks = scale_over(*awkward_number(), *awkward_number(), kind).ticks();
  RC_ASSERT(!ticks.empty() && ticks.size() <= 8U);
  for (const Tick& tick : ticks) RC_ASSERT(tick.place > -0.001 && tick.place < 1.001);
}

TEST(Shapes, ALongLineIsThinnedButKeepsItsPeaks) {
  Chart::Series series;
  for (int i = 0; i <= 200'000; ++i) {
    series.x.push_back(i);
    series.y.push_back(i == 77'777 ? 10 : i == 155'555 ? 0 : 5 + std::sin(i));
  }
  const std::string path = line_path(series, {scale_over(0, 200'000), scale_over(0, 10)});
  EXPECT_LT(path.size(), 15'000);
  EXPECT_THAT(path, HasSubstr("V0V"));
  EXPECT_THAT(path, HasSubstr("V1000"));
}

TEST(Shapes, AGapBreaksALineAndALonePointShows) {
  const Chart::Series series{.x = {0, 1, 2, 3, 4}, .y = {0, 1, kNoValue, 2, kInfinity}};
  EXPECT_EQ(line_path(series, {scale_over(0, 4), scale_over(0, 2)}), "M0 1000h0L250 500M750 0h0");
}

TEST(Shapes, AnEndlessBandRunsToTheTop) {
  const Chart::Band band{.x = {0, 1}, .low = {0, 1}, .high = {1, kInfinity}};
  EXPECT_EQ(band_path(band, {scale_over(0, 1), scale_over(0, 2)}),
            "M0 500L1000 0L1000 500L0 1000Z");
}

TEST(Shapes, AFineMapKeepsItsWorstCell) {
  Chart::Map map;
  for (int i = 0; i < 400; ++i) map.x.push_back(i);
  map.y = map.x;
  map.values.assign(map.x.size() * map.y.size(), 1);
  map.values[12'345] = 9;
  const Shading shading = shade(map, {scale_over(-0.5, 399.5), scale_over(-0.5, 399.5)});
  EXPECT_EQ(shading.high, 9);
  EXPECT_EQ(std::ranges::count(shading.paths.back(), 'M'), 1);
  EXPECT_EQ(std::ranges::count(shading.paths.front(), 'M'), 80 * 80 - 1);
}

RC_GTEST_PROP(Svg, AnyNumbersGiveFiniteCoordinates, ()) {
  const auto numbers =
      rc::gen::resize(8, rc::gen::container<std::vector<double>>(awkward_number()));
  const auto kinds = rc::gen::element(AxisScale::linear, AxisScale::log, AxisScale::time);
  const Chart chart{
      .x = {.scale = *kinds},
      .y = {.scale = *kinds, .high = *awkward_number()},
      .bands = {{"", *numbers, *numbers, *numbers}},
      .series = {{"", Chart::Series::Style::line, *numbers, *numbers},
                 {"", Chart::Series::Style::points, *numbers, *numbers}},
      .x_rules = {{"", *awkward_number()}},
      .y_rules = {{"", *awkward_number()}},
      .map = {"", *numbers, *numbers, *numbers},
  };
  const std::string svg = draw(chart).markup();
  RC_ASSERT(svg.find("nan") == std::string::npos && svg.find("inf") == std::string::npos);
}

TEST(Svg, AnEmptyChartSaysSo) {
  EXPECT_THAT(draw(Chart{.y_rules = {{"Limit", 1}}}).markup(), HasSubstr("Nothing to draw"));
}

TEST(Document, EveryPieceOfTextStaysText) {
  const std::string text = "'\"><img src=x onerror=alert(1)>";
  const Chart chart{text,
                    text,
                    {text},
                    {text},
                    {{text, {0, 1}, {0, 0}, {1, 1}}},
                    {{text, Chart::Series::Style::line, {0, 1}, {0, 1}}},
                    {{text, 0.5}},
                    {{text, 0.5}},
                    {text, {0}, {0}, {1}}};
  const Record record = Record().add(text, text);
  const std::string html =
      to_html({text, {{text, {text}, {record}, {chart}}, {text, {}, {record, record}, {}}}});
  EXPECT_THAT(html, Not(HasSubstr("<img")));
  EXPECT_THAT(html, HasSubstr("&#39;&#34;&#62;&#60;img src=x onerror=alert(1)&#62;"));
}

TEST(Document, ATableHasEveryColumnInItsPlace) {
  const Html table = table_of(
      {Record().add("a", "1").add("c", "3"), Record().add("a", "4").add("b", "5").add("c", "6")});
  EXPECT_THAT(table.markup(), ::testing::ContainsRegex(">a<.*>b<.*>c<.*>1<.*></td>.*>3<"));
}

}  // namespace
}  // namespace patina
