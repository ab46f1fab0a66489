#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/domain/observation.h"
#include "core/engine/extraction/panel_signal.h"
#include "core/engine/extraction/settings.h"
#include "core/engine/extraction/site_extractor.h"

namespace patina {

// Boils one platform's readings down to events, drying tails, dry-offs and slices of exposure.
//
// Readings come in time order, one for each time, with their currents sorted by panel. Channels may
// come in separate readings, at any times and rates. For each panel it remembers little more than
// a day of current, at one reading a minute at most (see Trace).
class Extractor {
 public:
  // Appends what the reading settles.
  void add(const ExtractionSettings& settings, Duration max_gap, const Reading& reading,
           std::vector<Observation>& out);
  // Ends the open slice early, at the panel's last current. The next slice starts there.
  void close_exposure(const std::string& panel, Time now, std::vector<Observation>& out);
  // Ends the open slice as a gap would, so that the time until the next current is not measured.
  void interrupt(const std::string& panel, Time now, std::vector<Observation>& out);
  // The slice so far. There is one from a panel's first current on, though it may be empty.
  std::optional<Exposure> open_exposure(const std::string& panel) const;
  const SiteExtractor& site() const { return site_; }
  SiteExtractor& site() { return site_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(environment_, hybrid_, climate_, dry_offs_, panels_, site_);
  }

 private:
  void follow_dry_offs(const ExtractionSettings& settings, const Reading& reading,
                       std::vector<Observation>& out);

  Spell environment_;
  Spell hybrid_;
  ClimateIntegrator climate_;
  DryOffFinder dry_offs_;
  std::vector<PanelSignal> panels_;  // Sorted by name.
  SiteExtractor site_;
};

// A fresh Extractor that is given the readings of [t - memory, t], where t is the time of a
// reading, yields for every later reading exactly what one that was given everything would.
Duration extraction_memory(const ExtractionSettings& settings, Duration max_gap);

}  // namespace patina
