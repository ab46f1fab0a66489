#include "core/store/store.h"

#include <filesystem>
#include <numeric>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/files.h"
#include "core/base/random.h"
#include "core/formats/payloads/encode.h"
#include "core/store/codec/bytes.h"
#include "core/store/codec/codec.h"
#include "core/store/inputs.h"
#include "core/store/maintenance.h"
#include "core/store/outbox.h"
#include "core/store/rejects.h"
#include "core/store/schema.h"
#include "core/store/snapshots.h"
#include "tests/core/store/faulty_disk.h"
#include "tests/support/errors.h"
#include "tests/support/files.h"

namespace patina::store {
namespace {

using test::error_from;
using testing::HasSubstr;
using Sync = Store::Sync;

constexpr Time kStart(20'000 * kDay);

void store_reading(Store& store, Sync sync, int minute) {
  store.write(sync, [minute](Connection& db) {
    auto platform = find_platform(db, "dock");
    Appender appender(db, platform ? *platform : add_platform(db, "dock"));
    appender.add(Reading{.time = kStart + minute * kMinute, .rh = 50}, false, std::nullopt);
    appender.finish();
  });
}

int count_inputs(const std::string& path) {
  return *open_for_reading(path).value<int>("SELECT count(*) FROM inputs");
}

RC_GTEST_PROP(Bytes, AnyNumberComesBackExactly, (std::uint64_t bits, int digits)) {
  for (const double value : {std::bit_cast<double>(bits), digits / 1e3, digits / 1e7}) {
    RC_PRE(std::isfinite(value));
    std::string bytes;
    ByteWriter(bytes).number(value);
    RC_ASSERT(ByteReader(bytes).number() == value);
  }
}

TEST(Codec, EveryKindOfInputComesBackAndNoPartOfOneDoes) {
  const std::vector<std::string> panels = {"z", "a"};
  const Exposure exposure{kStart - kDay, kStart, 24, 0.1, 23, 7.5, 22, 1e5 / 3, 12.25};
  const std::vector<Input> inputs = {
      Reading{kStart, 81.5, -4.1, std::nullopt, {{"a", 0.42}, {"z", 1e-9}}},
      Inspection{kStart, "a", Finding::recoated},
      MetalLoss{kStart, "z", 3.25, 15},
      Growth{kStart, "a", 9.2},
      Survey{kStart, "a", 12, {11.1, 12.2}},
      Scan{kStart, "z", 2, 1, {0.5, std::nullopt}, {{"load", {1, 2}}}},
      Summary{kStart,
              kStart + kDay,
              {{kStart, "a", Event{kStart - kHour, EventType::hybrid, 2}},
               {kStart, "z", Tail{kStart, 1.0 / 3}},
               {kStart, "z", DryOff{kStart, {2.5, 61, 0.125}, 0.25}},
               {kStart + kHour, "a", exposure}}}};
  std::string body;
  Input decoded;
  for (const Input& input : inputs) {
    encode(input, panels, body);
    decode(kStart, body, panels, decoded);
    EXPECT_EQ(decoded, input) << type_name_of(input);
    for (std::size_t size = 0; size < body.size(); ++size) {
      EXPECT_THROW(decode(kStart, body.substr(0, size), panels, decoded), Error);
    }
  }
}

TEST(Snapshots, StayFewAndNearAnyRewind) {
  std::vector<std::uint64_t> counts;
  for (std::uint64_t newest = 1; newest <= 5000; ++newest) {
    counts.push_back(newest);
    const std::vector<bool> keep = worth_keeping(counts);
    std::erase_if(counts, [&, i = 0](std::uint64_t /*count*/) mutable { return !keep[i++]; });
    ASSERT_LE(counts.size(), 10);
    ASSERT_EQ(counts.back(), newest);
    for (std::size_t i = 0; i + 1 < counts.size(); ++i) {
      ASSERT_LE(counts[i] - (i > 0 ? counts[i - 1] : 0), 7 * (newest - counts[i]));
    }
  }
}

class Disk : public testing::Test {
 protected:
  // Stores readings until the power fails. Gives how many were promised, and how many survived.
  std::pair<int, int> cut_power(int after_operations, Sync sync, int sync_every) {
    const test::Scratch before;
    const test::Scratch after;
    test::FaultyDisk disk;
    int promised = 0;
    try {
      Store store({.path = before.path("db"), .vfs = test::FaultyDisk::kName});
      disk.operations_left = after_operations;
      for (int stored = 1;; ++stored) {
        store_reading(store, sync, stored);
        if (sync == Sync::later && stored % sync_every == 0) store.sync();
        if (sync_every == kNever || stored % sync_every == 0) promised = stored;
      }
    } catch (const StoreError&) {
      disk.copy_survivors(after.path());
    }
    const Store reopened({.path = after.path("db")});
    return {promised, count_inputs(after.path("db"))};
  }

  static constexpr int kNever = 1'000'000;
  test::Scratch folder;
  const std::string path = folder.path("patina.db");
};

TEST_F(Disk, APowerCutLosesNothingThatWasPromised) {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    const auto operations = static_cast<int>(random.below(200));
    const auto [committed, kept] = cut_power(operations, Sync::now, 1);
    EXPECT_GE(kept, committed);
    // Long enough to pass checkpoints.
    const auto [synced, kept_of_synced] = cut_power(25 * operations, Sync::later, 97);
    EXPECT_GE(kept_of_synced, synced);
  }
}

TEST_F(Disk, APowerCutDoesLoseWhatWasPromisedWithoutASync) {
  const auto [promised, kept] = cut_power(300, Sync::later, kNever);
  EXPECT_LT(kept, promised);
}

TEST_F(Disk, AFullDiskStoresNothingAndThenRecovers) {
  test::FaultyDisk disk;
  Store store({.path = path, .vfs = test::FaultyDisk::kName});
  store_reading(store, Sync::now, 1);
  disk.full = true;
  EXPECT_THAT(error_from([&] { store_reading(store, Sync::now, 2); }), HasSubstr("disk is full"));
  EXPECT_EQ(count_inputs(path), 1);
  disk.full = false;
  store_reading(store, Sync::now, 2);
  EXPECT_EQ(count_inputs(path), 2);
}

TEST_F(Disk, AForeignReaderThatNeverEndsStopsTheWriterNotTheDisk) {
  Store store({.path = path, .max_wal_mb = 1});
  int minute = 0;
  const auto store_many = [&] {
    for (int i = 0; i < 1000; ++i) store_reading(store, Sync::later, ++minute);
  };
  {
    Connection reader = open_for_reading(path);
    const Transaction held(reader, Connection::Mode::read);
    platform_names(reader);
    EXPECT_THAT(error_from(store_many), HasSubstr("keeping a transaction open"));
    EXPECT_LT(std::filesystem::file_size(path + "-wal"), 1'100'000);
  }
  store_many();
  EXPECT_EQ(count_inputs(path), minute - 1);
}

TEST_F(Disk, OurOwnSlowReaderDoesNotHoldUpTheWriter) {
  Store store({.path = path, .max_wal_mb = 1});
  store_reading(store, Sync::later, 0);
  Connection reader = open_for_reading(path);
  for_each_input(reader, "dock", [&](const Input& /*input*/) {
    for (int minute = 1; minute <= 1000; ++minute) store_reading(store, Sync::later, minute);
  });
  EXPECT_LT(std::filesystem::file_size(path + "-wal"), 1'100'000);
}

TEST_F(Disk, WhatCannotBeOpenedIsNamedAndLeftAsItWas) {
  const auto expect_refusal = [this](const std::string& cause) {
    const std::string before = read_file(path);
    EXPECT_THAT(error_from([this] { Store({.path = path}); }),
                testing::AllOf(HasSubstr(path), HasSubstr(cause)));
    EXPECT_EQ(read_file(path), before);
  };
  {
    Store first({.path = path});
    store_reading(first, Sync::now, 0);
    EXPECT_THAT(error_from([this] { Store({.path = path}); }), HasSubstr("already in use"));
  }
  std::string bytes = read_file(path);
  write_file(path, bytes.substr(0, 4096) + std::string(bytes.size() - 4096, 'x'));
  expect_refusal("corrupt");

  constexpr std::size_t kUserVersion = 63;  // Offsets in SQLite's file header.
  constexpr std::size_t kApplicationId = 68;
  std::filesystem::remove(path + "-wal");
  bytes[kUserVersion] = 99;
  write_file(path, bytes);
  expect_refusal("format version 99, from a newer Patina");
  bytes[kApplicationId] = 0;
  write_file(path, bytes);
  expect_refusal("not a Patina database");
}

TEST_F(Disk, AMigrationHappensWholeOrNotAtAll) {
  write_file(path, "");
  Connection db(path, Connection::Mode::write);
  const std::array<Sql, 3> steps = {"CREATE TABLE a (x)", "CREATE TABLE b (x)",
                                    "CREATE TABLE a (y)"};
  migrate(db, std::span(steps).first(1));
  EXPECT_THROW(migrate(db, steps), StoreError);
  EXPECT_EQ(format_version(db, steps), 1);
  migrate(db, std::span(steps).first(2));
  EXPECT_EQ(format_version(db, steps), 2);
}

TEST_F(Disk, ABackupHoldsWhatIsStillInTheLogAndReplacesNothing) {
  Store store({.path = path});
  store_reading(store, Sync::later, 0);
  Connection reader = open_for_reading(path);
  back_up(reader, folder.path("odd ?#% name.db"));
  EXPECT_EQ(count_inputs(folder.path("odd ?#% name.db")), 1);
  EXPECT_THAT(error_from([&] { back_up(reader, path); }), HasSubstr("already exists"));
}

TEST_F(Disk, AnAlarmIsNotReplacedIfItWasAcknowledgedMeanwhile) {
  Store({.path = path}).write(Sync::later, [](Connection& db) {
    const Alarm raised{"dock", "1", "coating", Severity::warning, kStart, "It may fail."};
    replace_alarm(db, std::nullopt, {raised});
    Alarm acknowledged = raised;
    acknowledged.acknowledged = {kStart + kHour, "planner"};
    put_alarm(db, {acknowledged});

    Alarm reworded = raised;
    reworded.text = "It is overdue.";
    replace_alarm(db, raised, {reworded});
    EXPECT_EQ(stored_alarms(db, "dock").at(0).alarm, acknowledged);
    replace_alarm(db, acknowledged, {reworded});
    EXPECT_EQ(stored_alarms(db, "dock").at(0).alarm, reworded);
  });
}

TEST_F(Disk, OnlyTheNewestRejectsAreKept) {
  Store({.path = path}).write(Sync::later, [](Connection& db) {
    for (int i = 0; i < 10; ++i)
      keep_rejects(db, std::vector{Reject{.cause = std::to_string(i)}}, kStart, 3);
    ASSERT_EQ(kept_rejects(db).size(), 3);
    EXPECT_EQ(kept_rejects(db).front().reject.cause, "7");
  });
}

}  // namespace
}  // namespace patina::store
