#include "core/engine/screening/value_screen.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/base/units.h"

namespace patina {
namespace {

using screening::Fault;
using screening::Verdict;

// A platform counts as reporting by exception for this long after a value of it was last held.
constexpr Duration kByExceptionFor = 7 * kDay;

// A person's decision about a value overrules the screen.
screening::CurrentVerdict judge_current(screening::CurrentScreen& screen, bool screened,
                                        std::optional<Ruling::Decision> decision,
                                        const screening::CurrentOptions& options, Time time,
                                        double value, const screening::Weather& weather) {
  if (decision == Ruling::Decision::voided) {
    return {Verdict{Fault::voided, time}, screen.leave_out(time)};
  }
  if (!screened) return {};
  if (!decision) return screen.add(options, time, value, weather);

  const screening::CurrentVerdict verdict = screen.add(options, time, value, weather);
  if (!verdict.doubt) return verdict;
  screen = {};  // What it took to be usual is wrong, so it learns again.
  return {};
}

screening::CurrentOptions options_for(const Channel& channel, const ScreenOptions& options) {
  screening::CurrentOptions current = options.current;
  if (&channel != &kZraChannel) current.floor_ua = channel.habits.floor;
  return current;
}

}  // namespace

const Reading& ValueScreen::add(const ScreenOptions& options, const Rulings& rulings,
                                const Reading& reading, std::vector<PanelWithdrawal>& withdrawals) {
  last_reading_ = reading.time;
  if (reading.held) last_held_ = reading.time;
  doubted_.clear();
  screen_channels(options, rulings, reading, withdrawals);
  if (doubted_.empty()) return reading;

  std::ranges::sort(doubted_);
  believed_ = reading;
  erase_values(believed_, [this](const Channel& channel, std::string_view panel, double /*value*/) {
    return std::ranges::binary_search(doubted_, std::pair(&channel, panel));
  });
  return believed_;
}

bool ValueScreen::reports_by_exception() const {
  return last_held_ && *last_reading_ - *last_held_ <= kByExceptionFor;
}

// It runs for every reading, so all that it calls is inlined, once for each channel.
[[gnu::flatten]] void ValueScreen::screen_channels(const ScreenOptions& options,
                                                   const Rulings& rulings, const Reading& reading,
                                                   std::vector<PanelWithdrawal>& withdrawals) {
#pragma GCC unroll 16
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel()) {
      screen_currents(options, rulings, channel, reading, withdrawals);
    } else if (const std::optional<double>& value = reading.*channel.value) {
      screen_climate(options, rulings, channel, reading.time, *value);
    }
  }
}

void ValueScreen::screen_climate(const ScreenOptions& options, const Rulings& rulings,
                                 const Channel& channel, Time time, double value) {
  ClimateSensor& sensor = of_platform_[channel.index()];
  sensor.cadence.add(options.current.max_gap, time, value);
  const auto decision = rulings.on(channel.name, "", time);
  sensor.ruled_on = decision.has_value();

  const auto doubt = [&](const Verdict& verdict) {
    sensor.log.add(verdict, time, value);
    doubted_.emplace_back(&channel, "");
  };
  if (decision == Ruling::Decision::voided) {
    sensor.screen.leave_out();
    return doubt({Fault::voided, time});
  }
  if (options.enabled) {
    const auto celsius = of_platform_[kTemperatureChannel.index()].screen.recent(time);
    screening::Habits habits = channel.habits;
    if (reports_by_exception()) habits.floor = screening::Habits::kNever;  // Any value may repeat.
    const Duration stuck_after = options.current.stuck_after;
    if (const auto verdict = sensor.screen.add(habits, stuck_after, time, value, celsius)) {
      if (!decision) return doubt(*verdict);
      sensor.screen = {};  // What it took to be usual is wrong, so it learns again.
    }
  }
  sensor.log.close();
}

void ValueScreen::screen_currents(const ScreenOptions& options, const Rulings& rulings,
                                  const Channel& channel, const Reading& reading,
                                  std::vector<PanelWithdrawal>& withdrawals) {
  const std::vector<PanelValue>& values = reading.*channel.by_panel;
  if (values.empty()) return;
  const Time time = reading.time;
  screening::CurrentOptions current = options_for(channel, options);
  current.by_exception = reports_by_exception();
  const screening::Weather weather =
      screening::weather_at(time, of_platform_[kRhChannel.index()].screen,
                            of_platform_[kTemperatureChannel.index()].screen,
                            of_platform_[kConductanceChannel.index()].screen);

  CurrentSensors& sensors = by_panel_[channel.index()];
  auto next = sensors.begin();  // Most readings have every panel, so a lookup is rare.
  for (const auto& [panel, value] : values) {
    if (next == sensors.end() || !same_name(next->first, panel)) {
      next = sensors.try_emplace(panel).first;
    }
    auto& [screen, cadence, log, ruled_on] = (next++)->second;
    cadence.add(current.max_gap, time, value);
    const auto decision = rulings.on(channel.name, panel, time);
    ruled_on = decision.has_value();

    const auto [doubt, withdrawal] =
        judge_current(screen, options.enabled, decision, current, time, value, weather);
    if (withdrawal)
      withdrawals.push_back({{panel, &channel == &kFreeCorrosionChannel}, *withdrawal});
    if (doubt) {
      log.add(*doubt, time, value);
      doubted_.emplace_back(&channel, panel);
    } else {
      log.close();
    }
  }
}

void ValueScreen::restart(const std::string& panel) {
  for (CurrentSensors& sensors : by_panel_) {
    if (const auto found = sensors.find(panel); found != sensors.end()) {
      found->second.screen = {};
      found->second.log.close();
    }
  }
}

Reading ValueScreen::newest_values(const ScreenOptions& options) const {
  Reading newest{.time = last_reading_.value_or(Time())};
  const auto take = [&](const Channel& channel, std::string_view panel, const auto& sensor) {
    const bool is_heard = sensor.cadence.last_time() > newest.time - options.current.stuck_after;
    if (is_heard && !sensor.log.standing()) {
      add_value(newest, channel, panel, sensor.cadence.repeats().value);
    }
  };
  for (const Channel& channel : kChannels) {
    take(channel, "", of_platform_[channel.index()]);
    for (const auto& [panel, sensor] : by_panel_[channel.index()]) take(channel, panel, sensor);
  }
  return newest;
}

std::size_t ValueScreen::sensor_count() const {
  std::size_t count = 0;
  for (const CurrentSensors& sensors : by_panel_) count += sensors.size();
  return count;
}

std::vector<std::string> ValueScreen::panels() const {
  std::vector<std::string> names;
  for (const CurrentSensors& sensors : by_panel_) {
    for (const auto& [panel, sensor] : sensors) names.push_back(panel);
  }
  return names;
}

const ValueScreen::CurrentSensor* ValueScreen::find(const CurrentId& current) const {
  const CurrentSensors& sensors =
      by_panel_[(current.free ? kFreeCorrosionChannel : kZraChannel).index()];
  const auto found = sensors.find(current.panel);
  return found == sensors.end() ? nullptr : &found->second;
}

std::optional<Time> ValueScreen::last_current(const std::string& panel) const {
  const CurrentSensor* sensor = find({panel});
  return sensor == nullptr ? std::nullopt : sensor->cadence.last_time();
}

std::optional<Time> ValueScreen::left_out_at(const CurrentId& current) const {
  const CurrentSensor* sensor = find(current);
  return sensor != nullptr && sensor->log.standing() ? sensor->cadence.last_time() : std::nullopt;
}

bool ValueScreen::is_unsettled(const CurrentId& current) const {
  const CurrentSensor* sensor = find(current);
  return sensor != nullptr && sensor->screen.unsettled();
}

bool ValueScreen::is_too_high(const CurrentId& current) const {
  const CurrentSensor* sensor = find(current);
  return sensor != nullptr && sensor->log.standing() &&
         sensor->screen.is_above_record(sensor->cadence.repeats().value) &&
         sensor->log.doubts().back().fault != Fault::voided;
}

double ValueScreen::unconfirmed_charge(const CurrentId& current) const {
  const CurrentSensor* sensor = find(current);
  if (sensor == nullptr || sensor->ruled_on) return 0;
  return sensor->screen.unconfirmed_charge() * kCoulombsPerMicroampHour;
}

template <class Screen>
void ValueScreen::report(const ScreenOptions& options, const Sensor<Screen>& sensor, bool at_rest,
                         FaultWriter& writer) const {
  const std::optional<Time> last = sensor.cadence.last_time();
  if (!last) return;
  const Duration stuck_after = options.current.stuck_after;
  if (last_reading_ >= *last + stuck_after) {
    writer.silent(*last);
  } else if (!at_rest && !sensor.ruled_on && !sensor.log.standing() &&
             sensor.cadence.repeats().last_for(stuck_after, *last)) {
    writer.unchanged(sensor.cadence.repeats());
  }
}

void ValueScreen::report(const ScreenOptions& options, std::vector<SensorFault>& faults) const {
  std::optional<screening::Cadence::Crowd> crowd;
  for (const Channel& channel : kChannels) {
    for (const auto& [panel, sensor] : by_panel_[channel.index()]) {
      if (!crowd) crowd = sensor.cadence.crowd();
    }
    const ClimateSensor& sensor = of_platform_[channel.index()];
    if (!crowd) crowd = sensor.cadence.crowd();

    const double value = sensor.cadence.repeats().value;
    FaultWriter writer(channel.name, channel.title, "", faults);
    report(options, sensor, value <= channel.habits.floor || value >= channel.habits.saturated,
           writer);
    writer.left_out(sensor.log);
  }
  if (crowd) FaultWriter("", "", "", faults).crowded(*crowd);
}

void ValueScreen::report(const ScreenOptions& options, const std::string& panel,
                         std::vector<SensorFault>& faults) const {
  for (const Channel& channel : kChannels) {
    const CurrentSensors& sensors = by_panel_[channel.index()];
    const auto found = sensors.find(panel);
    if (found == sensors.end()) continue;
    const auto& sensor = found->second;
    const bool galvanic = &channel == &kZraChannel;

    FaultWriter writer(channel.name, channel.title, panel, faults);
    const double floor = options_for(channel, options).floor_ua;
    report(options, sensor, std::abs(sensor.cadence.repeats().value) <= floor, writer);
    if (const auto step = sensor.cadence.sparse_step(); step && galvanic) {
      writer.sparse(*step, options.current.max_gap);
    }
    writer.left_out(sensor.log, is_too_high({panel, !galvanic}) &&
                                    sensor.log.doubts().back().from == sensor.cadence.last_time());
  }
}

}  // namespace patina
