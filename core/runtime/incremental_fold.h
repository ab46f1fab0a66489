#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/runtime/stored_fold.h"
#include "core/store/outbox.h"
#include "core/store/snapshots.h"
#include "core/store/store.h"

namespace patina {

// Keeps one platform's fold in step with the database: on for new inputs, and back to a snapshot
// for late ones. It stores the snapshots, and the events that were found or undone on the way.
// If advance() throws, the fold is dropped and the next call takes it up from the database.
class IncrementalFold {
 public:
  IncrementalFold(std::string name, std::shared_ptr<const Setup> setup);

  // Folds one slice, and gives true once every stored input has been folded.
  bool advance(store::Store& store, store::Connection& reader);

  // Frees the state's memory. The next advance() takes it up again from the newest snapshot.
  void unload();

  // The accessors below are valid only after advance() has given true, and until unload().
  Duration rewound_by() const { return rewound_by_; }  // By late inputs, on the way.
  const Platform& platform() const { return *platform_; }
  const store::PlatformRow& row() const { return stored_->row(); }
  std::uint64_t fingerprint() const { return fingerprint_; }

 private:
  struct SliceOutput {
    std::vector<store::Snapshot> snapshots;
    std::vector<store::KnownEvent> found;  // That the database lacks, or has otherwise.
    std::vector<store::KnownEvent> undone;
  };

  void rewind_for_late_inputs(store::Store& store, store::Connection& reader);
  SliceOutput fold_slice(store::Connection& reader);
  void save(store::Connection& db, SliceOutput& output) const;

  std::string name_;
  std::shared_ptr<const Setup> setup_;
  std::uint64_t fingerprint_;

  std::unique_ptr<Platform> platform_;  // It is null until the fold has been taken up.
  std::optional<StoredFold> stored_;
  std::uint64_t inputs_at_snapshot_ = 0;
  Time folded_until_ = kEarliestTime;  // It outlasts the state.
  Duration rewound_by_{};
  bool behind_ = false;
};

}  // namespace patina
