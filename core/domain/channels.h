#pragma once

// The channels of a reading. Payloads, sources, SenML, logs, checks, the reconciler, the store and
// export all work from kChannels.

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/conversion.h"
#include "core/base/units.h"
#include "core/domain/reading.h"
#include "core/methods/screening/habits.h"

namespace patina {

struct Channel {
  std::string_view name;   // In payloads, sources and the canonical log.
  std::string_view title;  // A sentence about its sensor begins with this.

  // Exactly one of these is set: a channel is either the whole platform's or by panel.
  std::optional<double> Reading::*value = nullptr;
  std::vector<PanelValue> Reading::*by_panel = nullptr;

  Units units;
  // The range, in the standard unit, takes in whatever a working sensor reports.
  double low = 0;
  double high = 0;
  screening::Habits habits;  // Of a channel that is by panel, only the floor counts.

  // The headers that mean this channel, as key_of() spells them, separated by spaces. A header of
  // an earlier group wins. A panel's name follows its header, so there the longest must come first.
  std::array<std::string_view, 3> headers;
  // These could be something else, and so count only with a unit of this channel, and only in a log
  // that has no other column of it.
  std::string_view loose_headers;
  std::string_view acuity_header;  // The only header that counts in an Acuity export.
  std::string_view header_hints;   // A skipped header that holds one of these gets a warning.

  constexpr bool is_by_panel() const { return by_panel != nullptr; }
  constexpr bool is_in(Units family) const { return units.data() == family.data(); }
  constexpr std::size_t index() const;
  constexpr bool is_core() const;
};

// A channel's place here is stored with its values, so a new one goes at the end.
inline constexpr auto kChannels = std::to_array<Channel>({
    {.name = "rh",
     .title = "Humidity",
     .value = &Reading::rh,
     .units = kHumidityUnits,
     .low = 0,
     .high = 110,  // Sensors read over 100 % in fog.
     // Sun on a dewy sensor has taken 78 % off the humidity, and added 18 °C, in half an hour.
     .habits = {.saturated = 99, .wild_jump = 90, .zero_is_dropout = true, .tracks_apart = 4},
     .headers =
         {"rh", "humidity relativehumidity relhumidity relhumid relhum hum airrh airhumidity",
          "luftfeuchte luftfeuchtigkeit relativeluftfeuchte relativeluftfeuchtigkeit "
          "relluftfeuchte relluftfeuchtigkeit relativefeuchte relfeuchte feuchte feuchtigkeit "
          "humidite humiditerelative humedad humedadrelativa umidita umiditarelativa "
          "umidade umidaderelativa umidaderelativadoar humidade humidaderelativa"},
     .loose_headers = "rf hr ur",
     .acuity_header = "rh",
     .header_hints = "umid humed feucht"},
    {.name = "temperature",
     .title = "Temperature",
     .value = &Reading::temperature,
     .units = kTemperatureUnits,
     .low = kColdestCelsius,
     .high = kHottestCelsius,
     .habits = {.wild_jump = 40, .tracks_apart = 1.5},
     .headers =
         {"temperature temperatur temperatura",
          "surfacetemp surfacetemperature surftemp tsurf oberflachentemperatur "
          "temperaturedesurface temperaturasuperficial temperaturasuperficiale",
          "temp airtemp airtemperature airt airtc tair ambienttemp ambienttemperature "
          "lufttemperatur temperaturedelair temperaturadelaire temperaturaaria "
          "temperaturadellaria temperaturadoar temperaturadoarbulboseco temperaturaambiente"},
     .loose_headers = "t",
     .acuity_header = "surfacetemp",
     .header_hints = "temperat"},
    {.name = "conductance",
     .title = "Conductance",
     .value = &Reading::conductance,
     .units = kConductanceUnits,
     .low = -10,
     .high = 1e8,
     // A dry electrode reads a few µS, the same each time.
     .habits = {.floor = 10, .clips = true, .wild_jump = 1e5, .wild_factor = 20},
     .headers = {"conductance", "cond condhifreq surfaceconductance",
                 "leitwert conductancia conduttanza condutancia"},
     .loose_headers = "conductivity leitfahigkeit leitfaehigkeit conductivite conductividad "
                      "conducibilita conduttivita condutividade",
     .acuity_header = "condhifreq",
     .header_hints = "conduct condut conducib leitw leitfa"},
    {.name = "zra",
     .title = "The current",
     .by_panel = &Reading::zra,
     .units = kCurrentUnits,
     .low = -1e6,
     .high = 1e6,
     .habits = {},  // The floor is the key zra.floor_ua.
     .headers = {"galvaniccurrent galvcurrent zracurrent galvcorr zra galvanischerstrom "
                 "elementstrom courantgalvanique corrientegalvanica correntegalvanica"},
     .loose_headers = "corrosioncurrent corrcurrent icorr korrosionsstrom courantdecorrosion "
                      "corrientedecorrosion correntedicorrosione correntedecorrosao",
     .acuity_header = "galvcorr",
     .header_hints = "current galv zra strom courant corrient corrent"},
    {.name = "free_corrosion",
     .title = "The free corrosion",
     .by_panel = &Reading::free_corrosion,
     .units = kCurrentUnits,
     .low = -1e6,
     .high = 1e6,
     // A dry Acuity sensor reads this for months, and the instrument's own total leaves it out.
     .habits = {.floor = 0.005},
     .headers = {"freecorrosioncurrent freecorrosion freecorr freiekorrosion corrosionlibre "
                 "corrosionelibera corrosaolivre"},
     .acuity_header = "freecorr"},
    // Air temperature shares the temperature's headers, and stands in for it in a log with no
    // other.
    {.name = "air_temperature",
     .title = "The air temperature",
     .value = &Reading::air_temperature,
     .units = kTemperatureUnits,
     .low = kColdestCelsius,
     .high = kHottestCelsius,
     .habits = {.wild_jump = 40, .tracks_apart = 1.5},
     .acuity_header = "airtemp"},
});

inline constexpr const Channel& kRhChannel = kChannels[0];
inline constexpr const Channel& kTemperatureChannel = kChannels[1];
inline constexpr const Channel& kConductanceChannel = kChannels[2];
inline constexpr const Channel& kZraChannel = kChannels[3];
inline constexpr const Channel& kFreeCorrosionChannel = kChannels[4];
inline constexpr const Channel& kAirTemperatureChannel = kChannels[5];

// Every stored reading and every canonical log has a place for the first four channels. The others
// appear only where they have a value, and a log is read even if their columns cannot be.
inline constexpr std::size_t kCoreChannels = 4;

constexpr std::size_t Channel::index() const {
  return static_cast<std::size_t>(this - kChannels.data());
}
constexpr bool Channel::is_core() const {
  return index() < kCoreChannels;
}

const Channel* find_channel(std::string_view name);  // It gives null for an unknown name.
// The channels' names, for messages. Those that are by panel are followed by `panel_suffix`.
std::vector<std::string> channel_names(std::string_view panel_suffix = "");

// Calls use(channel, panel, value) for each value. The panel is empty for the platform's own.
template <class Use>
void for_each_value(const Reading& reading, const Use& use) {
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel()) {
      for (const PanelValue& one : reading.*channel.by_panel)
        use(channel, std::string_view(one.panel), one.value);
    } else if (const std::optional<double>& value = reading.*channel.value) {
      use(channel, std::string_view(), *value);
    }
  }
}

// Removes each value for which unwanted(channel, panel, value) is true.
template <class Test>
void erase_values(Reading& reading, const Test& unwanted) {
  for (const Channel& channel : kChannels) {
    if (channel.is_by_panel()) {
      std::erase_if(reading.*channel.by_panel, [&](const PanelValue& one) {
        return unwanted(channel, std::string_view(one.panel), one.value);
      });
    } else if (std::optional<double>& value = reading.*channel.value;
               value && unwanted(channel, std::string_view(), *value)) {
      value.reset();
    }
  }
}

// Sets a value of the platform's own, or appends a panel's.
void add_value(Reading& reading, const Channel& channel, std::string_view panel, double value);

bool is_sorted_by_panel(const Reading& reading);
void sort_by_panel(Reading& reading);

}  // namespace patina
