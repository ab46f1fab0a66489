#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/domain/input.h"
#include "core/store/platforms.h"

namespace patina::store {

// Why a stored input takes no part in forecasts. The numbers are stored.
enum class Withheld : std::uint8_t {
  too_old = 0,
  in_the_future = 1,
  clock_unset = 2,
  voided = 3,
  clock_stuck = 4
};
std::string_view describe(Withheld why);

// Adds inputs to one platform within one transaction, which must end with finish().
class Appender {
 public:
  Appender(Connection& db, PlatformRow platform);

  PlatformRow& platform() { return platform_; }
  bool holds(const Input& input);  // Whether it is stored already, withheld or not.
  // False for a repeat of a stored input, withheld or not. Its panels must have been added.
  bool add(const Input& input, bool stamped_on_arrival, std::optional<Withheld> withheld);
  // Whether more inputs have this time than a platform whose clock runs could send.
  bool is_crowded(Time time);
  void finish();

 private:
  Connection& db_;
  PlatformRow platform_;
  std::optional<Time> newest_;  // Before this transaction.
  bool any_withheld_;
  std::optional<Time> earliest_added_;
  std::optional<Time> latest_added_;
  std::string body_;
};

inline constexpr Time kBeforeAll = kEarliestTime - Duration(1);

// These times count only the admitted inputs.
std::optional<Time> oldest_time(Connection& db, const PlatformRow& platform);
std::optional<Time> newest_time(Connection& db, const PlatformRow& platform);
std::optional<Time> last_reading_before(Connection& db, const PlatformRow& platform, Time time);
// One panel's, from a time on, in time order.
std::vector<Inspection> inspections_from(Connection& db, const PlatformRow& platform,
                                         std::string_view panel, Time from);
std::optional<Time> time_of_nth_input(Connection& db, const PlatformRow& platform, Time from,
                                      std::int64_t n);
std::uint64_t count_stamped(Connection& db, const PlatformRow& platform);  // On arrival.

// Gives admitted inputs later than `after`, in time order, until `sink` has had `enough` and the
// time moves on. A large input counts as many, so that `enough` bounds memory too. Returns the last
// time given if there are more, and nothing at the end.
std::optional<Time> scan_inputs(Connection& db, const PlatformRow& platform, Time after,
                                std::size_t enough, const InputSink& sink);

struct ScanPosition {
  Time after = kBeforeAll;
  std::optional<Time> cut;  // The platform's, when that place was reached.
};
// Throws an Error if retention has removed inputs that a scan has yet to reach.
void require_not_overtaken(const PlatformRow& platform, const ScanPosition& reached);
// All of them, in many short transactions, so that a slow sink never holds up the writer. Throws an
// Error if retention overtakes it.
void for_each_input(Connection& db, const std::string& platform, const InputSink& sink,
                    ScanPosition from = {});

bool any_voided_at(Connection& db, const PlatformRow& platform, Time time);
void for_each_withheld(Connection& db, const PlatformRow& platform,
                       const std::function<void(const Input&, Withheld)>& sink);

// decode(), with a CorruptError for bytes that cannot have been written so.
void decode_stored(Connection& db, const PlatformRow& platform, Time time, Blob body, Input& input);

// Removes one admitted input that no fold needs any more.
void remove_input(Connection& db, const PlatformRow& platform, const Input& input);

// Removes the readings before `keep_from`, which summaries up to `cut` now stand for, and all that
// was derived from them.
void cut_history(Connection& db, const PlatformRow& platform, Time cut, Time keep_from);

}  // namespace patina::store
