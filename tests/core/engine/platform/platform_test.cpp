#include "core/engine/platform.h"

#include <gmock/gmock.h>

#include "core/base/error.h"
#include "core/engine/setup.h"
#include "tools/simulator/simulated_platform.h"

namespace patina {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Platform outdoor_platform() {
  return {"dock", std::make_shared<Setup>(Setup::built_in(Profile::outdoor))};
}

// Five days of healthy hourly readings, each changed by `spoil`.
Platform fold_spoilt(const std::function<void(int hour, Reading&)>& spoil) {
  Platform platform = outdoor_platform();
  for (int hour = 0; hour < 120; ++hour) {
    const double wobble = hour % 5;
    Reading reading{Time(20'000 * kDay + hour * kHour),
                    60 + wobble,
                    20 + wobble,
                    100 + wobble,
                    {{"1", 1 + wobble}}};
    spoil(hour, reading);
    platform.add(reading);
  }
  platform.settle();
  return platform;
}

TEST(Sensors, RestingAtTheFloorIsNoFault) {
  const auto dry = [](int /*hour*/, Reading& reading) {
    reading.conductance = 5;
    reading.zra[0].value = 0.01;
  };
  EXPECT_THAT(fold_spoilt(dry).status().faults, IsEmpty());
}

TEST(Sensors, AStuckValueIsReportedUntilItMoves) {
  const auto stuck_for = [](int hours) {
    return fold_spoilt([hours](int hour, Reading& reading) {
      if (hour < hours) reading.rh = 43.2;
    });
  };
  EXPECT_THAT(stuck_for(120).status().faults,
              ElementsAre(HasSubstr("Humidity has been stuck at 43.2")));
  EXPECT_THAT(stuck_for(100).status().faults, IsEmpty());
}

TEST(Sensors, SpikesAreReportedAloneOrInARun) {
  const auto high_for = [](int hours) {
    return fold_spoilt([hours](int hour, Reading& reading) {
      if (hour >= 100 && hour < 100 + hours) reading.zra[0].value = 5000 + hour;
    });
  };
  EXPECT_THAT(high_for(1).status().faults,
              ElementsAre(HasSubstr("panel 1 had a single spike of 5100")));
  EXPECT_THAT(high_for(1).forecast("1", Kind::metal_loss)->reason, HasSubstr("spike"));
  EXPECT_THAT(high_for(3).status().faults, ElementsAre(HasSubstr("far from its usual values")));
}

TEST(Sensors, APanelWhoseCurrentStoppedIsNotVouchedFor) {
  const Platform platform = fold_spoilt([](int hour, Reading& reading) {
    if (hour > 24) reading.zra.clear();
  });
  EXPECT_THAT(platform.status().faults, ElementsAre(HasSubstr("panel 1 has been silent")));
  EXPECT_LT(platform.forecast("1", Kind::coating)->as_of, Time(20'002 * kDay));
  EXPECT_THAT(platform.forecast("1", Kind::coating)->reason, HasSubstr("silent since"));
}

TEST(Snapshot, RestoresTheSameStateAndStaysBounded) {
  simulator::SimulatedPlatform source(
      {.profile = Profile::outdoor, .length = 2000 * kDay, .interval = kHour}, 0);
  Platform straight = outdoor_platform();
  Platform resumed = outdoor_platform();
  std::vector<std::size_t> sizes;
  for (int hour = 1; const Reading* reading = source.next(); ++hour) {
    straight.add(*reading);
    resumed.add(*reading);
    if (hour % 1001 != 0) continue;
    resumed.settle();
    const std::string snapshot = *resumed.snapshot();
    resumed = outdoor_platform();
    resumed.restore(snapshot);
    sizes.push_back(snapshot.size());
  }
  straight.settle();
  resumed.settle();
  EXPECT_EQ(resumed.snapshot(), straight.snapshot());
  EXPECT_EQ(resumed.forecasts(), straight.forecasts());
  EXPECT_LT(sizes.back(), sizes[sizes.size() / 2] * 11 / 10);
}

// The record begins with stranded readings, and has measurements and a recoating among the rest.
TEST(Background, TrackingThereChangesNothing) {
  const auto snapshot_after = [](bool in_background) {
    simulator::SimulatedPlatform source(
        {.profile = Profile::outdoor, .length = 300 * kDay, .interval = kHour}, 0);
    Platform platform = outdoor_platform();
    if (in_background) platform.track_in_background();
    for (int hour = 0; hour < 30; ++hour) {
      platform.add(Reading{.time = Time(hour * kHour), .zra = {{"1", 0.1 * hour}}});
    }
    for (int hour = 1; const Reading* reading = source.next(); ++hour) {
      platform.add(*reading);
      if (hour % 1500 == 0) platform.add(MetalLoss{reading->time, "1", hour / 1000.0});
      if (hour == 4000) platform.add(Inspection{reading->time, "2", Finding::recoated});
    }
    platform.settle();
    return platform.snapshot().value();
  };
  EXPECT_EQ(snapshot_after(true), snapshot_after(false));
}

TEST(Snapshot, OfAnotherVersionIsRefusedAndChangesNothing) {
  Platform platform = fold_spoilt([](int /*hour*/, Reading& /*reading*/) {});
  const std::string whole = *platform.snapshot();
  EXPECT_THROW(platform.restore('\x7f' + whole.substr(1)), Error);
  EXPECT_THROW(platform.restore(whole.substr(0, whole.size() / 2)), Error);
  EXPECT_EQ(platform.snapshot(), whole);
}

}  // namespace
}  // namespace patina
