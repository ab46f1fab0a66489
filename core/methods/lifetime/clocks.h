#pragma once

// A clock is anything that only adds up over a coating's life. Times and ages are in days.

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/methods/seasons/history.h"

namespace patina::lifetime {

enum Clock : std::uint8_t {
  corrosion_events,
  environment_events,
  hybrid_events,
  charge,       // In coulombs.
  wetness,      // In hours.
  conductance,  // In µS·h.
  age,
};
inline constexpr std::array kClocks = {
    corrosion_events, environment_events, hybrid_events, charge, wetness, conductance, age};

template <class T>
using PerClock = std::array<T, kClocks.size()>;

inline constexpr PerClock<std::string_view> kClockNames = {"corrosion_events",
                                                           "environment_events",
                                                           "hybrid_events",
                                                           "charge",
                                                           "wetness",
                                                           "conductance",
                                                           "age"};

constexpr bool counts_events(Clock clock) {
  return clock <= hybrid_events;
}

// Such a clock owes nothing to the coating, or to its failure.
constexpr bool of_environment(Clock clock) {
  return clock == environment_events || clock == wetness || clock == conductance;
}

// Such a clock adds up the hours wet, each by how salty or corrosive it was.
constexpr bool weighs_wetness(Clock clock) {
  return clock == charge || clock == conductance;
}

// What a clock showed, and for how many days its sensors were there to see.
struct ClockReading {
  double amount = 0;
  double days = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(amount, days);
  }
};

// All that is known of one life at one moment. Age is never unobserved.
using Usage = PerClock<ClockReading>;

// When in the year a life's clocks ran.
struct Calendar {
  double began = 0;  // The day on which its age was zero. Day 0 is a 1 January.
  PerClock<seasons::History> life{};
  std::optional<PerClock<seasons::History>> earlier;  // What the sensors saw in earlier lives.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(began, life, earlier);
  }
};

}  // namespace patina::lifetime
