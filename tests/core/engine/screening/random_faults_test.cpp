#include <utility>

#include <gmock/gmock.h>

#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "tests/core/engine/screening/study/fault_study.h"
#include "tests/support/files.h"

namespace patina::test {
namespace {

void expect_no_harm(const std::vector<SoundRecord>& records) {
  const FaultScore score = score_faults(records, FaultSizes::gross, 44, 1);
  EXPECT_THAT(score.failed, testing::IsEmpty());
  EXPECT_THAT(score.loss_off, testing::IsEmpty());
  EXPECT_GT(score.little_lost, score.trials / 3);
}

TEST(RandomFaults, DoNoHarmInSimulatedRecords) {
  expect_no_harm(simulated_records());
}

TEST(RandomFaults, DoNoHarmInRealRecords) {
  SKIP_WITHOUT_DATA();
  expect_no_harm(acuity_records(data_path("acuity")));
}

// The long record's first channel lingers through its second winter, but for a few clean dry-offs.
TEST(RealRecords, AreNotDeclaredFailedWhenDaysAreCutOut) {
  SKIP_WITHOUT_DATA();
  const auto setup = std::make_shared<patina::Setup>(patina::Setup::built_in(Profile::outdoor));
  const SoundRecord record = acuity_records(data_path("acuity")).at(0);
  ASSERT_THAT(record.name, testing::EndsWith("00833_20250226_102627/1"));
  for (const auto& [from, to] : {std::pair(387.1, 388.3), {404.0, 409.1}, {411.2, 421.0}}) {
    Platform platform(record.name, setup);
    for (const Reading& reading : record.readings) {
      const double day = to_days(reading.time - record.readings[0].time);
      if (day < from || day > to) platform.add(reading);
    }
    platform.settle();
    EXPECT_NE(platform.forecast("1", Kind::coating).value().state, State::failed) << from;
  }
}

// A sensor that was fitted on another day has another past to be judged by.
TEST(RealRecords, PassWhereverTheyBegin) {
  SKIP_WITHOUT_DATA();
  const auto setup = std::make_shared<patina::Setup>(patina::Setup::built_in(Profile::outdoor));
  constexpr std::size_t kStarts = 12;
  for (const SoundRecord& record : acuity_records(data_path("acuity"))) {
    for (std::size_t start = 0; start < kStarts; ++start) {
      Platform platform(record.name, setup);
      const std::span all(record.readings);
      for (const Reading& reading : all.subspan(all.size() * start / kStarts))
        platform.add(reading);
      platform.settle();
      EXPECT_THAT(platform.status().faults, testing::IsEmpty()) << record.name << ' ' << start;
    }
  }
}

}  // namespace
}  // namespace patina::test
