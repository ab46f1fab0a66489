#include "tests/core/runtime/gateway.h"

#include <algorithm>
#include <utility>

#include "core/domain/exposure_records.h"
#include "core/store/corrections.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {

Gateway::Gateway(Config initial, std::size_t most_in_memory)
    : config(std::make_shared<Config>(std::move(initial))), most_in_memory_(most_in_memory) {
  restart();
}

void Gateway::restart() {
  scheduler_.reset();
  store_.emplace(store::Store::Options{.path = folder_.path("patina.db")});
  Scheduler::Listener listener;
  listener.on_view = [this](auto view) { view_ = std::move(view); };
  listener.on_failure = [](const auto& /*platform*/, const auto& error) {
    throw Error("{}", error.what());
  };
  listener.defer = [this](Kind /*kind*/, const auto& work, const auto& done) {
    deferred_.emplace_back([work, done] { done(work()); });
  };
  scheduler_.emplace(*store_, config, listener, now, most_in_memory_);
}

Intake Gateway::receive(std::span<const Input> inputs) {
  std::vector<AddressedInput> addressed;
  for (const Input& input : inputs) addressed.push_back({kPlatform, input});
  Intake intake;
  store_->write(store::Store::Sync::later, [&](store::Connection& db) {
    intake = store_inputs(db, addressed, "test", *config, now);
  });
  if (intake.stored > 0) scheduler_->note_inputs(kPlatform, intake.stored, now);
  return intake;
}

void Gateway::correct(
    const std::function<void(store::Connection&, const store::PlatformRow&)>& change) {
  store_->write(store::Store::Sync::later, [&](store::Connection& db) {
    change(db, store::require_platform(db, kPlatform));
    store::record_correction(db, {.at = now, .platform = kPlatform});
  });
}

const PlatformView& Gateway::settle() {
  for (scheduler_->poll(now); scheduler_->next_turn();) {
    scheduler_->take_turn(now);
    for (const auto& job : std::exchange(deferred_, {})) job();
  }
  return *view_;
}

std::vector<store::Notice> Gateway::notices() {
  store::Connection db = store::open_for_reading(store_->path());
  return store::waiting_notices(db, 0, 1'000'000);
}

std::set<std::tuple<std::string, Time, EventType, double>> Gateway::standing_events() {
  std::map<std::tuple<std::string, Time, EventType>, double> marks;
  for (const store::Notice& notice : notices()) {
    const auto* told = std::get_if<EventNotice>(&notice.what);
    if (told == nullptr) continue;
    const std::tuple key(told->panel, told->event.time, told->event.type);
    marks[key] = told->event.mark;
    if (told->retracted) marks.erase(key);
  }
  std::set<std::tuple<std::string, Time, EventType, double>> events;
  for (const auto& [key, mark] : marks) events.insert(std::tuple_cat(key, std::tuple(mark)));
  return events;
}

std::vector<store::AlarmState> Gateway::alarm_notices() {
  std::vector<store::AlarmState> alarms;
  for (const store::Notice& notice : notices()) {
    if (const auto* alarm = std::get_if<store::AlarmState>(&notice.what)) alarms.push_back(*alarm);
  }
  return alarms;
}

Config chamber_config() {
  Config config{.setup = Setup::built_in(Profile::chamber)};
  config.setup.settings.metal_loss.limit = 50;
  return config;
}

std::vector<Input> simulated_inputs(int days, Duration interval, std::uint64_t seed) {
  simulator::SimulatedPlatform platform(
      {.panels = 2, .length = days * kDay, .interval = interval, .seed = seed}, 0);
  std::vector<Input> inputs;
  while (const Reading* reading = platform.next()) inputs.emplace_back(*reading);
  return inputs;
}

Folded fold_in_order(const Config& config, std::vector<Input> inputs) {
  std::ranges::stable_sort(inputs, {}, time_of);
  Folded folded;
  Platform platform(kPlatform, std::make_shared<Setup>(config.setup));
  platform.watch([&folded](const Observation& observation) {
    if (const auto* event = std::get_if<Event>(&observation.what)) {
      folded.events.emplace(observation.panel, event->time, event->type, event->mark);
    }
  });
  for (const Input& input : inputs) platform.add(input);
  platform.settle();
  folded.forecasts = platform.forecasts();
  folded.exposure = monthly_records(platform.exposure());
  return folded;
}

}  // namespace patina::test
