#pragma once

// What a person may put right. Nothing is deleted, and each correction leaves a record, by which
// a running daemon also learns of it.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/store/platforms.h"

namespace patina::store {

struct Selection {
  Time from = kEarliestTime;  // Both ends are included.
  Time until = kLatestTime;
  std::string channel;             // As type_name_of() spells it. Empty for all.
  std::string panel;               // Empty for all. Readings belong to no one panel.
  std::optional<Finding> finding;  // If it is set, only inspections of this finding.
};

// Voiding and admitting give the number of inputs that they moved.
std::uint64_t void_inputs(Connection& db, const PlatformRow& platform, const Selection& selection);
std::uint64_t admit_inputs(Connection& db, const PlatformRow& platform, const Selection& selection,
                           bool voided);  // Those that were voided, or else those set aside.
// Admits this very input again. False if it is not among those that were voided.
bool restore_input(Connection& db, const PlatformRow& platform, const Input& input);

// False if the very same ruling stands already.
bool add_ruling(Connection& db, const PlatformRow& platform, const Ruling& ruling);
// Removes the rulings of the same decision that `like` covers, and gives their number.
std::uint64_t remove_rulings(Connection& db, const PlatformRow& platform, const Ruling& like);

// An empty panel is the whole platform. False if it was so already.
bool set_retired(Connection& db, const std::string& platform, const std::string& panel,
                 bool retired);
bool is_retired(Connection& db, const std::string& platform, const std::string& panel);
std::vector<std::string> retired_panels(Connection& db, const PlatformRow& platform);

struct Correction {
  Time at;
  std::string platform;
  std::string action;
  std::string scope;
  std::uint64_t inputs = 0;
  std::string note;
  std::int64_t id = 0;  // Given when it is recorded.
};

void record_correction(Connection& db, const Correction& correction);
std::vector<Correction> corrections_after(Connection& db, std::int64_t id);

}  // namespace patina::store
