// The metrics of corrosion itself, from a running daemon.

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr Time kMetricsStart = std::chrono::sys_days(std::chrono::year(2025) / 4 / 1);

class CorrosionMetrics : public GatewayTest {
 protected:
  // Hourly readings for ten days, which are wet for the first four. Panel "a" has 2 µA on average.
  void send_ten_days() {
    set({"metal_loss.limit=50"});
    daemon.start();
    std::vector<Input> readings;
    for (int hour = 0; hour <= 240; ++hour) {
      const double wobble = 0.5 * std::cos(hour * std::numbers::pi / 12);
      readings.emplace_back(Reading{kMetricsStart + hour * kHour,
                                    (hour < 96 ? 90 : 60) + wobble,
                                    20 + wobble,
                                    300 + wobble,
                                    {{"a", 2 + wobble}}});
    }
    send(readings);
  }

  void send(const std::vector<Input>& readings) {
    client->deliver("dock", readings);
    ASSERT_TRUE(says(kDockStatus, [&](const Record& status) {
      return status.get<std::string>("last_reading") == format_time(time_of(readings.back()));
    }));
  }

  double of_dock(const std::string& name, const std::string& more_labels = "") const {
    return daemon.metric(name + R"({platform="dock")" + more_labels + '}');
  }
};

TEST_F(CorrosionMetrics, AreThoseOfTheReadingsTheForecastAndThePlan) {
  send_ten_days();
  const std::string panel = R"(,panel="a")";
  EXPECT_EQ(of_dock("sensor_rh_percent"), 60.5);
  EXPECT_EQ(of_dock("sensor_temperature_celsius"), 20.5);
  EXPECT_EQ(of_dock("sensor_conductance_siemens"), 300.5e-6);
  EXPECT_EQ(of_dock("sensor_zra_amperes", panel), 2.5e-6);
  EXPECT_NEAR(of_dock("platform_wet_seconds"), 96 * 3600, 3600);
  EXPECT_EQ(of_dock("platform_rh_measured_seconds"), 240 * 3600);
  EXPECT_NEAR(of_dock("panel_charge_coulombs", panel + R"(,channel="zra")"), 2e-6 * 240 * 3600,
              1e-6);

  const Record forecast = client->last_record("patina/v1/out/dock/a/forecast/metal_loss");
  for (const std::string field : {"loss", "rate_per_year", "limit"}) {
    EXPECT_EQ(of_dock("forecast_" + field, panel + R"(,kind="metal_loss")"),
              forecast.get<double>(field));
  }

  client->deliver("dock", std::vector<Input>{Inspection{kMetricsStart + 10 * kDay + kHour, "a",
                                                        Finding::blistered}});
  const std::string plan = "patina/v1/out/dock/a/plan";
  ASSERT_TRUE(
      says(plan, [](const Record& it) { return it.get<std::string>("action") == "repair"; }));
  EXPECT_EQ(of_dock("plan_action", panel), 3);
  EXPECT_EQ(of_dock("plan_p_failed", panel), 1);
  EXPECT_EQ(from_unix_seconds(of_dock("plan_due_timestamp_seconds", panel)),
            parse_time(client->last_record(plan).get<std::string>("due").value()));
}

TEST_F(CorrosionMetrics, LeaveOutADoubtedValueAndASilentSensor) {
  send_ten_days();
  std::vector<Input> later;
  for (int hour = 241; hour < 300; ++hour) {
    later.emplace_back(Reading{.time = kMetricsStart + hour * kHour,
                               .rh = 50 + hour % 24,
                               .zra = {{"a", hour == 299 ? 65535.0 : 2 + 0.01 * (hour % 24)}}});
  }
  send(later);
  EXPECT_EQ(of_dock("sensor_rh_percent"), 61);
  EXPECT_THAT(daemon.get("/metrics").body,
              testing::AllOf(Not(HasSubstr("zra_amperes{")), Not(HasSubstr("_celsius{"))));
}

}  // namespace
}  // namespace patina::test
