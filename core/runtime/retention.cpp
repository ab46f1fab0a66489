#include "core/runtime/retention.h"

#include <algorithm>

#include "core/runtime/summarising.h"
#include "core/store/inputs.h"
#include "core/store/meta.h"

namespace patina {
namespace {

constexpr Duration kLongestSummary = 30 * kDay;
// However large the database, late readings of the last week are still taken.
constexpr Duration kAlwaysKept = 7 * kDay;
// Intake waits while a step's readings are deleted, which for this many takes some milliseconds.
// A step is whole days, so it is longer than this if one day has more.
constexpr std::int64_t kInputsInStep = 10'000;

// It gives nothing if no readings are old enough.
std::optional<Cut> plan_step(store::Connection& db, const std::string& platform, Time old_before,
                             const EngineSettings& settings) {
  const store::Transaction moment(db, store::Connection::Mode::read);
  const auto row = store::require_platform(db, platform);
  // A summary stops short of an outage, whose readings may yet come.
  const Time latest_cut =
      start_of_day(store::last_reading_before(db, row, old_before + kDay).value_or(kEarliestTime));
  const Time from = start_of_next_summary(db, row);
  Time until = std::min(latest_cut, start_of_day(from + kLongestSummary));
  if (until <= from) return std::nullopt;
  const Time enough = store::time_of_nth_input(db, row, from, kInputsInStep).value_or(until);
  until = std::min(until, start_of_day(std::max(enough, from + kDay)));
  return plan_cut(db, row, {.time = from, .until = until}, latest_cut, settings);
}

}  // namespace

bool apply_retention(store::Store& store, store::Connection& reader, const Config& config,
                     const std::string& platform, Time newest) {
  const auto& [keep, max_mb] = std::tie(config.store.keep, config.store.max_mb);
  const bool too_large = max_mb && static_cast<double>(store::used_bytes(reader)) > *max_mb * 1e6;
  if (!too_large && !keep) return false;
  const Time old_before = start_of_day(newest - (too_large ? kAlwaysKept : *keep));

  // The summary is made outside the write transaction, so that intake goes on meanwhile.
  const EngineSettings& settings = config.setup.settings;
  const std::optional<Cut> cut = plan_step(reader, platform, old_before, settings);
  if (!cut) return false;

  store.write(store::Store::Sync::later, [&](store::Connection& db) {
    const auto row = store::require_platform(db, platform);
    // A late input or a correction has changed that span. It is summarised again after the fold.
    if (row.rewind_to && *row.rewind_to < cut->summary.until) return;
    store_cut(db, row, *cut, settings);
  });
  return true;
}

std::optional<std::string> summary_warning(store::Connection& db, const EngineSettings& settings) {
  const std::string used = store::read_meta(db, store::meta::kSummarisedWith);
  if (used.empty() || used == definitions_of(settings)) return std::nullopt;
  return fmt::format(
      "the oldest readings in {} were summarised under other event definitions, so the new "
      "definitions apply only to the readings that were not summarised",
      db.path());
}

}  // namespace patina
