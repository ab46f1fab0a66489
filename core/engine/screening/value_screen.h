#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/channels.h"
#include "core/engine/screening/current_id.h"
#include "core/engine/screening/rulings.h"
#include "core/engine/screening/sensor_fault.h"
#include "core/methods/screening/cadence.h"
#include "core/methods/screening/climate_screen.h"
#include "core/methods/screening/current_screen.h"

namespace patina {

// The settings that the screens of readings go by.
struct ScreenOptions {
  bool enabled = true;
  screening::CurrentOptions current;
};

struct PanelWithdrawal {
  CurrentId current;
  screening::Withdrawal withdrawal;
};

// Screens the values of one platform's readings, with a screen for each sensor. Readings come in
// time order, with their values sorted by panel.
class ValueScreen {
 public:
  // Gives what is believed of the reading, which is valid until the next call. Appends what must be
  // taken back of the currents before it.
  const Reading& add(const ScreenOptions& options, const Rulings& rulings, const Reading& reading,
                     std::vector<PanelWithdrawal>& withdrawals);
  // The panel has new sensors or a new coating, so what is usual for it must be learnt again.
  void restart(const std::string& panel);

  std::optional<Time> last_reading() const { return last_reading_; }
  Reading newest_values(const ScreenOptions& options) const;  // But for doubted and silent ones.
  std::size_t sensor_count() const;                           // Of those on panels.
  std::vector<std::string> panels() const;                    // One for each such sensor.
  // The time of the panel's newest galvanic current, believed or not.
  std::optional<Time> last_current(const std::string& panel) const;
  // The time of its newest value, if that was left out.
  std::optional<Time> left_out_at(const CurrentId& current) const;
  bool is_unsettled(const CurrentId& current) const;  // It may yet be withdrawn.
  bool is_too_high(const CurrentId& current) const;   // Its newest value is doubted for that.
  // The coulombs by which a burst that is under way has gone beyond all expectation.
  double unconfirmed_charge(const CurrentId& current) const;

  // Each appends the faults of the platform's own sensors, or of one panel's.
  void report(const ScreenOptions& options, std::vector<SensorFault>& faults) const;
  void report(const ScreenOptions& options, const std::string& panel,
              std::vector<SensorFault>& faults) const;

  template <class Visit>
  void fields(Visit& visit) {
    visit("last_reading", last_reading_);
    visit("last_held", last_held_);
    for (const Channel& channel : kChannels) {
      if (channel.is_by_panel()) {
        visit(channel.name, by_panel_[channel.index()]);
      } else {
        visit(channel.name, of_platform_[channel.index()]);
      }
    }
  }

 private:
  template <class Screen>
  struct Sensor {
    Screen screen;
    screening::Cadence cadence;
    screening::DoubtLog log;
    bool ruled_on = false;  // A person has decided about its newest value.

    template <class Visit>
    void fields(Visit& visit) {
      visit("screen", screen), visit("cadence", cadence), visit("log", log);
      visit("ruled_on", ruled_on);
    }
  };
  using ClimateSensor = Sensor<screening::ClimateScreen>;
  using CurrentSensor = Sensor<screening::CurrentScreen>;
  using CurrentSensors = std::map<std::string, CurrentSensor>;

  const CurrentSensor* find(const CurrentId& current) const;
  bool reports_by_exception() const;
  void screen_channels(const ScreenOptions& options, const Rulings& rulings, const Reading& reading,
                       std::vector<PanelWithdrawal>& withdrawals);
  void screen_climate(const ScreenOptions& options, const Rulings& rulings, const Channel& channel,
                      Time time, double value);
  void screen_currents(const ScreenOptions& options, const Rulings& rulings, const Channel& channel,
                       const Reading& reading, std::vector<PanelWithdrawal>& withdrawals);
  template <class Screen>
  void report(const ScreenOptions& options, const Sensor<Screen>& sensor, bool at_rest,
              FaultWriter& writer) const;

  std::optional<Time> last_reading_;
  std::optional<Time> last_held_;
  // Both are by the channel's index, and each channel uses one of the two.
  std::array<ClimateSensor, kChannels.size()> of_platform_;
  std::array<CurrentSensors, kChannels.size()> by_panel_;

  // These only keep their memory from one reading to the next.
  std::vector<std::pair<const Channel*, std::string_view>> doubted_;
  Reading believed_;
};

}  // namespace patina
