#include "core/runtime/incremental_fold.h"

#include <algorithm>

#include "core/engine/extraction/extractor.h"
#include "core/engine/setup.h"
#include "core/methods/screening/timeline.h"
#include "core/store/inputs.h"

namespace patina {
namespace {

using store::KnownEvent;

// A rewind refolds half of the inputs between two snapshots, on average.
constexpr std::uint64_t kSnapshotEvery = 1024;
// One call folds no more inputs than this, so that other platforms get a turn.
constexpr std::size_t kSlice = 16'384;

// Leaves in `found` those that are news, and in `stored` those that were not found again.
void cancel_out(std::vector<KnownEvent>& found, std::vector<KnownEvent>& stored) {
  std::ranges::sort(found, {}, &KnownEvent::key);
  std::ranges::sort(stored, {}, &KnownEvent::key);
  std::vector<KnownEvent> undone;
  std::ranges::set_difference(stored, found, std::back_inserter(undone), {}, &KnownEvent::key,
                              &KnownEvent::key);
  std::erase_if(found, [&stored](const KnownEvent& event) {
    const auto match = std::ranges::lower_bound(stored, event.key(), {}, &KnownEvent::key);
    return match != stored.end() && *match == event;
  });
  stored = std::move(undone);
}

// Drops at once those that the store would drop, since a snapshot with scans takes megabytes.
void thin_out(std::vector<store::Snapshot>& snapshots) {
  std::vector<std::uint64_t> counts(snapshots.size());
  std::ranges::transform(snapshots, counts.begin(), &store::Snapshot::inputs);
  const std::vector<bool> keep = store::worth_keeping(counts);
  for (std::ptrdiff_t i = std::ssize(keep) - 1; i >= 0; --i) {
    if (!keep[i]) snapshots.erase(snapshots.begin() + i);
  }
}

}  // namespace

IncrementalFold::IncrementalFold(std::string name, std::shared_ptr<const Setup> setup)
    : name_(std::move(name)), setup_(std::move(setup)), fingerprint_(setup_->fingerprint(name_)) {}

bool IncrementalFold::advance(store::Store& store, store::Connection& reader) {
  try {
    // A fold that is behind does not rewind: a backlog sent newest first would never let it finish.
    if (!behind_) rewind_for_late_inputs(store, reader);
    SliceOutput output = fold_slice(reader);
    if (!output.snapshots.empty() || !output.found.empty() || !output.undone.empty()) {
      store.write(store::Store::Sync::later, [&](store::Connection& db) { save(db, output); });
    }
    return !behind_;
  } catch (...) {
    unload();
    throw;
  }
}

void IncrementalFold::unload() {
  stored_.reset();
  platform_.reset();
  behind_ = false;
}

void IncrementalFold::rewind_for_late_inputs(store::Store& store, store::Connection& reader) {
  rewound_by_ = {};
  if (!store::require_platform(reader, name_).rewind_to) return;
  std::optional<Time> changed_from;
  store.write(store::Store::Sync::later,
              [&](store::Connection& db) { changed_from = store::take_rewind(db, name_); });
  if (!changed_from || *changed_from > folded_until_) return;
  rewound_by_ = folded_until_ - *changed_from;
  unload();
}

IncrementalFold::SliceOutput IncrementalFold::fold_slice(store::Connection& reader) {
  if (!platform_) {
    platform_ = std::make_unique<Platform>(name_, setup_);
    stored_.emplace(reader, *platform_, StoredFold::Start::newest_snapshot);
    inputs_at_snapshot_ = stored_->inputs();
  }

  SliceOutput output;
  platform_->watch([&](const Observation& observation) {
    const auto* event = std::get_if<Event>(&observation.what);
    if (event == nullptr || observation.known_at < row().cut) return;
    output.found.push_back({observation.panel, *event, observation.known_at});
  });
  // A snapshot is taken only once a later input has come: the newest time may yet get more.
  platform_->watch_inputs([&](const Input& input) {
    const bool due = stored_->inputs() - inputs_at_snapshot_ >= kSnapshotEvery;
    if (!due || time_of(input) == stored_->time()) return;
    if (auto state = platform_->snapshot()) {
      output.snapshots.push_back({stored_->time(), stored_->inputs(), std::move(*state)});
      inputs_at_snapshot_ = stored_->inputs();
      thin_out(output.snapshots);
    }
  });
  const Time after = stored_->time();
  behind_ = !stored_->advance(reader, kSlice);
  folded_until_ = stored_->time();
  platform_->watch(nullptr);
  platform_->watch_inputs(nullptr);

  const EngineSettings& settings = setup_->settings;
  const Duration longest_wait = extraction_memory(settings.extraction, settings.forecast.max_gap) +
                                screening::Timeline::kLongestWait;
  output.undone = store::stored_events(reader, row(), after - longest_wait, after,
                                       behind_ ? stored_->time() : kLatestTime);
  cancel_out(output.found, output.undone);
  return output;
}

void IncrementalFold::save(store::Connection& db, SliceOutput& output) const {
  // A late input may have come since the scan, and spoilt the snapshots after it.
  const Time invalid_from = store::require_platform(db, name_).rewind_to.value_or(kLatestTime);
  std::erase_if(output.snapshots, [&](const auto& one) { return one.time >= invalid_from; });
  store::add_snapshots(db, row(), fingerprint_, output.snapshots);
  for (const KnownEvent& event : output.undone) store::retract_event(db, row(), event);
  for (const KnownEvent& event : output.found) store::put_event(db, row(), event);
}

}  // namespace patina
