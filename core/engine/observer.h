#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/engine/extraction/extractor.h"
#include "core/engine/screening/held_slices.h"
#include "core/engine/screening/reading_screen.h"

namespace patina {

// Gives a platform's observations, whether they come from readings that have passed the screening
// or from the summaries that retention left in their place. Inputs come reconciled and in time
// order.
class Observer {
 public:
  // Appends all that is known just before `input` itself takes effect on its panel. It gives true
  // if it has started over: all observations of earlier calls were of readings stranded in time.
  bool add(const ExtractionSettings& settings, Duration max_gap, const Input& input,
           std::vector<Observation>& out);
  // Appends the slices that are open or held, for a record that has ended.
  void finish(Time now, std::vector<Observation>& out);

  // All of a panel's exposure, or of its free corrosion, that has not been observed yet.
  std::optional<Exposure> open_exposure(const std::string& panel) const {
    return unobserved({panel});
  }
  std::optional<FreeCorrosion> open_free(const std::string& panel) const;
  std::optional<Climate> open_climate() const { return extractor_.site().open_climate(); }
  const ReadingScreen& screen() const { return screen_; }
  // The slices that are under suspicion, for a summary that ends at `until`.
  std::vector<Observation> held_at(Time until) const;
  // An observer that is part of the way through a summary cannot be stored.
  bool inside_summary() const { return !summarised_.empty() || !held_at_cut_.empty(); }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(screen_, extractor_, held_, summarised_until_, before_cut_);
  }

 private:
  class Feed;

  void take_summary(const Summary& summary);
  void close_slices(const std::string& panel, Time now, std::vector<Observation>& out);
  std::optional<Exposure> open_slice(const CurrentId& current) const;
  std::optional<Exposure> unobserved(const CurrentId& current) const;  // With the held slices.

  ReadingScreen screen_;
  Extractor extractor_;
  HeldSlices held_;

  std::deque<Observation> summarised_;  // Those whose time has not come yet.
  std::vector<Observation> held_at_cut_;
  Time summarised_until_ = kEarliestTime;
  bool before_cut_ = false;  // No input has reached `summarised_until_` yet.
};

ScreenOptions screen_options_of(const ExtractionSettings& settings, Duration max_gap);

}  // namespace patina
