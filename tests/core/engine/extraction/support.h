#pragma once

#include <span>
#include <vector>

#include "core/base/archive.h"
#include "core/engine/extraction/extractor.h"

namespace patina::test {

inline constexpr Duration kMaxGap = 12 * kHour;
inline constexpr Time kMidnight{20'000 * kDay};

inline std::vector<Observation> feed(Extractor& extractor, std::span<const Reading> readings,
                                     const ExtractionSettings& settings = {},
                                     Duration max_gap = kMaxGap) {
  std::vector<Observation> out;
  for (const Reading& reading : readings) extractor.add(settings, max_gap, reading, out);
  return out;
}

inline std::vector<Observation> extract(std::span<const Reading> readings,
                                        const ExtractionSettings& settings = {},
                                        Duration max_gap = kMaxGap) {
  Extractor extractor;
  return feed(extractor, readings, settings, max_gap);
}

template <class T>
std::vector<T> all_of(std::span<const Observation> observations, const std::string& panel = "1") {
  std::vector<T> found;
  for (const Observation& observation : observations) {
    const T* what = std::get_if<T>(&observation.what);
    if (what != nullptr && observation.panel == panel) found.push_back(*what);
  }
  return found;
}

inline std::vector<Event> events_of(std::span<const Observation> observations, EventType type,
                                    const std::string& panel = "1") {
  std::vector<Event> events = all_of<Event>(observations, panel);
  std::erase_if(events, [type](const Event& event) { return event.type != type; });
  return events;
}

inline std::string snapshot_of(const Extractor& extractor) {
  ArchiveWriter writer;
  writer(extractor);
  return writer.take();
}

}  // namespace patina::test
