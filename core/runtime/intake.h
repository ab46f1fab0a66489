#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/config/config.h"
#include "core/store/inputs.h"

namespace patina {

// What became of some inputs. One that is set aside counts as stored too.
struct Intake {
  std::uint64_t stored = 0;
  std::uint64_t repeated = 0;
  std::uint64_t set_aside = 0;
  std::string first_set_aside;        // A sentence about it.
  std::string created_by_inspection;  // A sentence about a platform that an inspection made.
  std::vector<Reject> rejects;        // The first few.
  std::size_t rejected = 0;           // All of them.
  std::map<std::string, std::uint64_t> stored_by_platform;
};

// `now` is the gateway's clock, and empty where no clock may judge, as in a replay.
std::optional<store::Withheld> judge_time(Time time, bool stamped_on_arrival,
                                          const ClockConfig& clock, std::optional<Time> now);

// Adds inputs to the database, within the caller's transaction. `source` is named in rejects.
Intake store_inputs(store::Connection& db, std::span<const AddressedInput> inputs,
                    std::string_view source, const Config& config, std::optional<Time> now);

}  // namespace patina
