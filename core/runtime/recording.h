#pragma once

// What people report back, from a command or from the page. Each function that takes a connection
// works within the caller's transaction, and throws an Error that says why it cannot be done. Each
// change leaves a correction's record, by which a running daemon learns of it.

#include <optional>
#include <string>
#include <vector>

#include "core/config/config.h"
#include "core/domain/input.h"
#include "core/domain/notices.h"
#include "core/store/sqlite.h"

namespace patina {

// The names that a gateway has heard of.
struct KnownNames {
  std::vector<std::string> platforms;  // It need hold only the one sought, if that is among them.
  std::vector<std::string> panels;     // Of the platform sought.
};
KnownNames known_names(store::Connection& db, const std::string& platform);
// Gives the cause, with the nearest name, unless the panel is known or is listed in the setup.
std::optional<std::string> check_known(const std::string& platform, const std::string& panel,
                                       KnownNames known, const Setup& setup);
// The coatings that the model or the panels file names, sorted.
std::vector<std::string> known_coatings(const Setup& setup);

// Trims the texts. Throws an Error if a name, a text or the time cannot be right.
Inspection checked_inspection(const std::string& platform, Inspection inspection,
                              const ClockConfig& clock, Time now);
// "recoated on panel 2 at 2025-04-01T09:00:00Z"
std::string describe(const Inspection& inspection);

// The inspection must have been checked. It gives false if the very same one stands already. One
// that was undone stands again.
bool record_inspection(store::Connection& db, const std::string& platform,
                       const Inspection& inspection, const Config& config, Time now);
// A sentence on why a stored inspection may not do what its author expects, or nothing.
std::string inspection_warning(store::Connection& db, const std::string& platform,
                               const Inspection& inspection, Time now);
// Voids the inspections of this panel, time and finding. Its `by` and `note` are about the undoing.
void undo_inspection(store::Connection& db, const std::string& platform,
                     const Inspection& inspection, Time now);

struct AlarmChoice {
  std::string platform;
  std::string panel;  // Empty for the platform's own alarm.
  std::string kind;   // It may be empty if only one alarm stands there.
  // The cause that the person was shown, if any. An alarm that has changed since is refused.
  std::string cause;
};

// Each gives the alarm as it stands afterwards.
Alarm acknowledge_alarm(store::Connection& db, const AlarmChoice& choice, const std::string& by,
                        Time now);
Alarm undo_acknowledgement(store::Connection& db, const AlarmChoice& choice, const std::string& by,
                           Time now);
// "the coating alarm of panel 2"
std::string describe(const Alarm& alarm);

}  // namespace patina
