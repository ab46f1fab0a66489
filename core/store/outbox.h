#pragma once

// Events and alarms are stored together with the notice that tells of them, which waits in the
// outbox until the broker has it. So each change is announced, through crashes and outages.

#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <variant>
#include <vector>

#include "core/domain/notices.h"
#include "core/store/platforms.h"

namespace patina::store {

// An event as a fold found it.
struct KnownEvent {
  std::string panel;
  Event event;
  Time known_at;

  auto key() const { return std::tie(event.time, panel, event.type); }
  bool operator==(const KnownEvent&) const = default;
};

// The events are those dated after `since` that became known in (after, until].
std::vector<KnownEvent> stored_events(Connection& db, const PlatformRow& platform, Time since,
                                      Time after, Time until);
// Announces it, unless it was already known with this mark.
void put_event(Connection& db, const PlatformRow& platform, const KnownEvent& known);
void retract_event(Connection& db, const PlatformRow& platform, const KnownEvent& known);

struct AlarmState {
  Alarm alarm;
  bool standing = true;  // A cleared one is remembered, since a broker may bring it back.
};

std::vector<AlarmState> stored_alarms(Connection& db, const std::string& platform);
void put_alarm(Connection& db, const AlarmState& state);
// Does nothing if the alarm that stands in its place is no longer `before`.
void replace_alarm(Connection& db, const std::optional<Alarm>& before, const AlarmState& state);

struct Notice {
  std::int64_t id = 0;
  std::variant<EventNotice, AlarmState> what;
};

std::vector<Notice> waiting_notices(Connection& db, std::int64_t after_id, std::size_t most);
std::uint64_t count_waiting_notices(Connection& db);
void remove_notices(Connection& db, std::span<const std::int64_t> ids);

}  // namespace patina::store
