// How a simulated panel's plan moves as its readings come.

#include <algorithm>
#include <chrono>
#include <functional>
#include <memory>
#include <vector>

#include <gmock/gmock.h>

#include "core/calibration/calibrate.h"
#include "core/engine/platform.h"
#include "tests/core/calibration/simulated_fleet.h"

namespace patina {
namespace {

using testing::HasSubstr;

const simulator::FleetOptions kChamberFleet{.interval = 15 * kMinute};

std::shared_ptr<const Setup> fitted_setup() {
  static const auto setup = [] {
    const test::SimulatedFleet past(kChamberFleet, 8);
    return std::make_shared<const Setup>(
        calibrate(past.fleet, record_lives(past.fleet, past.setup), past.setup).setup);
  }();
  return setup;
}

// A platform that the model has not seen. Its first panel is the one that is watched.
class Course {
 public:
  explicit Course(int index = 20) : source_(kChamberFleet, index) {}

  Plan after(Duration span, const std::function<void(Reading&)>& spoil = {}) {
    while (platform_.time() < kChamberFleet.start + span) {
      Reading reading = *source_.next();
      if (spoil) spoil(reading);
      platform_.add(reading);
      platform_.settle();
    }
    return platform_.plans(platform_.forecasts()).front();
  }
  Plan record(Finding finding) {
    const Time time = platform_.time().value() + kMinute;
    platform_.add(
        Inspection{.time = time, .panel = platform_.panel_names().front(), .finding = finding});
    platform_.settle();
    return after({});
  }

 private:
  simulator::SimulatedPlatform source_;
  Platform platform_{"new", fitted_setup()};
};

TEST(PlanCourse, TheDateSettlesThenFallsDueAndStaysOverdue) {
  for (int index = 20; index < 26; ++index) {
    Course course(index);
    Plan last = course.after(8 * kDay);
    std::optional<Time> fell_due;
    for (Duration span = 8 * kDay; span < 60 * kDay; span += 2 * kHour) {
      const Plan plan = course.after(span);
      if (plan.action != Action::schedule) break;
      const Duration move = std::chrono::abs(plan.due.value() - last.due.value());
      EXPECT_LE(to_days(move), 1) << index << ' ' << to_days(span);
      if (!fell_due && plan.is_due_by(plan.as_of)) fell_due = plan.due;
      if (fell_due) {
        EXPECT_LE(to_days(plan.due.value() - *fell_due), 2) << index << ' ' << to_days(span);
      }
      last = plan;
    }
    EXPECT_TRUE(fell_due) << index;
  }
}

TEST(PlanCourse, ARecoatingTakesAFailedPanelOffTheList) {
  Course course;
  EXPECT_EQ(name_of(course.after(10 * kDay).action), "schedule");
  EXPECT_EQ(name_of(course.record(Finding::blistered).action), "repair");
  EXPECT_EQ(name_of(course.record(Finding::recoated).action), "none");
  const Plan next = course.after(18 * kDay);
  EXPECT_EQ(name_of(next.action), "schedule");
  EXPECT_GT(next.due, kChamberFleet.start + 20 * kDay);
}

TEST(PlanCourse, ASilentOrStuckSensorCallsForAnInspection) {
  const std::vector<std::function<void(Reading&)>> faults = {
      [](Reading& reading) { reading.zra.erase(reading.zra.begin()); },
      [](Reading& reading) { reading.zra.front().value = 3; },
      [](Reading& reading) { reading.zra.front().value = -9999; }};
  for (const auto& fault : faults) {
    Course course;
    const Plan sound = course.after(8 * kDay);
    EXPECT_EQ(name_of(course.after(8 * kDay + 2 * kHour, fault).action), "schedule");
    const Plan plan = course.after(11 * kDay, fault);
    EXPECT_EQ(name_of(plan.action), "inspect") << plan.why;
    EXPECT_EQ(plan.due, start_of_day(sound.as_of)) << plan.why;
    EXPECT_THAT(plan.why, HasSubstr("Check the sensor"));
    const Plan seen = course.record(Finding::sound);
    EXPECT_GT(seen.due, seen.as_of) << seen.why;
  }
}

}  // namespace
}  // namespace patina
