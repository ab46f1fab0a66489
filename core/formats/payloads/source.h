#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/conversion.h"
#include "core/formats/payloads/measure.h"
#include "core/formats/payloads/topic_pattern.h"
#include "core/formats/table/zone.h"

namespace patina {

// How a publisher writes its times, where they do not show that themselves.
struct TimeFormat {
  std::optional<Zone> timezone;  // For times without an offset, which are otherwise UTC.
  std::optional<double> seconds_per_count;
  double epoch_seconds = 0;  // The Unix time at which such a count is zero.
};

// An existing publisher's topics and fields, from a [[sources]] table of the configuration.
// Pointers are those of RFC 6901; the empty one is the whole payload.
struct Source {
  enum class Format : std::uint8_t { json, senml, sparkplug };

  struct Mapping {
    const Measure* measure = nullptr;
    std::string panel;     // Empty for the source's own.
    std::string selector;  // A pointer, or the name of a SenML record or Sparkplug metric.
    Conversion conversion;
  };

  struct Condition {
    std::string pointer;
    std::vector<std::string> texts;  // Any one will do. The empty one also stands for none.
  };

  TopicPattern topic;
  Format format = Format::json;
  // Where the topic does not capture them: a name, or a pointer to one. A name holds no slash.
  std::string platform;
  std::string panel;
  std::vector<Mapping> mappings;  // With none, SenML records are told apart by their units.
  bool rebirth = false;           // Patina may command a Sparkplug node to send its births again.

  // The remaining fields apply only to JSON.
  std::optional<std::string> each;  // A pointer to a list of records, if the payload has one.
  std::vector<Condition> where;     // Records that fail one are none of our business.
  std::optional<std::string> time;  // A pointer.
  TimeFormat time_format;
};

}  // namespace patina
