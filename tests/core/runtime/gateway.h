#pragma once

#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/runtime/intake.h"
#include "core/runtime/scheduler.h"
#include "tests/support/files.h"

namespace patina::test {

inline const std::string kPlatform = "dock";

// A daemon without threads, sockets or a clock.
class Gateway {
 public:
  explicit Gateway(Config initial, std::size_t most_in_memory = Scheduler::kMostInMemory);

  void restart();
  Intake receive(std::span<const Input> inputs);
  void correct(const std::function<void(store::Connection&, const store::PlatformRow&)>& change);
  // Works until nothing is left to do, and gives the platform's view.
  const PlatformView& settle();

  // The events that the outbox has announced and not retracted.
  std::set<std::tuple<std::string, Time, EventType, double>> standing_events();
  std::vector<store::AlarmState> alarm_notices();
  store::Store& store() { return *store_; }

  std::shared_ptr<Config> config;
  Time now = std::chrono::sys_days(std::chrono::year(2040) / 1 / 1);

 private:
  std::vector<store::Notice> notices();

  std::size_t most_in_memory_;
  Scratch folder_;
  std::optional<store::Store> store_;
  std::optional<Scheduler> scheduler_;
  std::shared_ptr<const PlatformView> view_;
  std::vector<std::function<void()>> deferred_;
};

Config chamber_config();
std::vector<Input> simulated_inputs(int days, Duration interval, std::uint64_t seed = 1);

// What one pass in time order gives: the oracle.
struct Folded {
  std::vector<Forecast> forecasts;
  std::set<std::tuple<std::string, Time, EventType, double>> events;
  std::vector<Record> exposure;  // By month.
};
Folded fold_in_order(const Config& config, std::vector<Input> inputs);

}  // namespace patina::test
