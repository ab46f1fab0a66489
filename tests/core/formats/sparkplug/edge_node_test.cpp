#include "core/formats/sparkplug/edge_node.h"

#include <gtest/gtest.h>

namespace patina::sparkplug {
namespace {

class SparkplugOut : public testing::Test {
 protected:
  // Gives the topic, which is empty if nothing was published.
  std::string update() {
    const auto message = node.update("dock", metrics_of(view), now);
    if (!message) return "";
    payload = decode(message->payload, 1 << 20);
    return message->topic;
  }
  TypedValue sent(std::string_view name) const {
    const Metric* metric = payload.find(name);
    return metric == nullptr ? TypedValue{} : TypedValue{metric->type, metric->value};
  }

  const Time now = *parse_time("2025-03-03");
  EdgeNode node{"yard", "gw", 7};
  PlatformView view{.status = {.platform = "dock"},
                    .forecasts = {{.platform = "dock", .panel = "left", .as_of = now}},
                    .plans = {{.platform = "dock", .panel = "left", .as_of = now}}};
  Payload payload;
};

TEST_F(SparkplugOut, ABirthDeclaresWhatIsStillUnknownAndDataBringsOnlyChanges) {
  EXPECT_EQ(update(), "spBv1.0/yard/DBIRTH/gw/dock");
  EXPECT_EQ(sent("left/forecast/coating/p50"), TypedValue{DataType::date_time});
  EXPECT_EQ(sent("left/alarm/coating/active"), (TypedValue{DataType::boolean, false}));
  EXPECT_EQ(update(), "");

  view.plans[0].due = now;
  view.alarms = {{.platform = "dock", .panel = "left", .kind = "coating", .text = "Look."}};
  EXPECT_EQ(update(), "spBv1.0/yard/DDATA/gw/dock");
  EXPECT_EQ(sent("left/plan/due"),
            (TypedValue{DataType::date_time, std::uint64_t{1'740'960'000'000}}));
  EXPECT_EQ(sent("left/alarm/coating/active"), (TypedValue{DataType::boolean, true}));
  EXPECT_EQ(sent("left/forecast/coating/state"), TypedValue{});

  view.alarms.clear();
  EXPECT_EQ(update(), "spBv1.0/yard/DDATA/gw/dock");
  EXPECT_EQ(sent("left/alarm/coating/text"), TypedValue{DataType::string});
}

TEST_F(SparkplugOut, ADeviceIsBornAgainOnlyWhenItsMetricsMustChange) {
  update();
  view.forecasts[0].details.add("events", 3);
  EXPECT_EQ(update(), "spBv1.0/yard/DBIRTH/gw/dock");
  view.forecasts[0].details = {};
  EXPECT_EQ(update(), "spBv1.0/yard/DDATA/gw/dock");
  EXPECT_EQ(sent("left/forecast/coating/events"), TypedValue{DataType::int64});
  view.forecasts.clear();
  EXPECT_EQ(update(), "spBv1.0/yard/DBIRTH/gw/dock");
  EXPECT_EQ(sent("left/forecast/coating/state"), TypedValue{});
  EXPECT_EQ(node.remove("dock", now)->topic, "spBv1.0/yard/DDEATH/gw/dock");
  EXPECT_FALSE(node.remove("dock", now));
}

TEST_F(SparkplugOut, AnIncompletePlanIsNull) {
  view.plans[0].complete = false;
  update();
  EXPECT_EQ(sent("left/plan/action"), TypedValue{DataType::string});
}

TEST_F(SparkplugOut, TheSequenceWrapsAndABirthStartsItAgain) {
  node.birth({}, now);
  for (int count = 1; count < 300; ++count) {
    view.status.conflicts = count;
    update();
    ASSERT_EQ(payload.seq, count % 256);
  }
  payload = decode(node.birth({}, now).payload, 1000);
  EXPECT_EQ(payload.seq, 0);
  EXPECT_EQ(sent("bdSeq"), (TypedValue{DataType::int64, std::uint64_t{7}}));
  EXPECT_EQ(update(), "spBv1.0/yard/DBIRTH/gw/dock");
}

}  // namespace
}  // namespace patina::sparkplug
