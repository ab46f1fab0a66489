#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/domain/validation.h"
#include "core/formats/sparkplug/payload.h"

namespace patina::sparkplug {

// The metrics that sources take from one device, by name. Each says whether its value holds until
// it changes, as a channel's does. A probe's measurement does not.
using Wanted = std::map<std::string, bool, std::less<>>;

// What one message says of one wanted metric.
struct Report {
  std::string metric;
  std::optional<double> value;  // It is empty if there is none that may be stored.
  std::optional<Time> time;
  bool historical = false;
};

// What a device's last birth has declared. Of the metrics that no source wants, it keeps only the
// ranges of their aliases, so its size does not depend on how many there are.
class Declarations {
 public:
  Declarations() = default;  // No birth has been seen.
  Declarations(const std::vector<Metric>& birth, const Wanted& wanted);

  bool has_birth() const { return wanted_digest_.has_value(); }

  struct Resolved {
    std::vector<Report> reports;
    std::vector<Reject> rejects;     // They lack the topic and the excerpt.
    bool has_unknown_alias = false;  // It may stand for any metric.
    bool needs_birth = false;
  };
  // A template's members are named after it, as in "Probe/RH".
  Resolved resolve(const std::vector<Metric>& metrics, const Wanted& wanted, bool of_birth) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(names_, types_, other_aliases_, wanted_digest_);
  }

 private:
  class Resolver;

  // Whether a metric may be wanted now whose name was not kept at the birth.
  bool wants_more(const Wanted& wanted) const;
  void declare(const Metric& metric, const std::string& name, const Wanted& wanted);
  void keep_other_aliases(const std::vector<std::uint64_t>& sorted);

  std::map<std::uint64_t, std::string> names_;                          // By alias.
  std::map<std::string, DataType> types_;                               // By name.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> other_aliases_;  // The first and the last.
  std::optional<std::uint64_t> wanted_digest_;  // Of the names that were wanted at the birth.
};

}  // namespace patina::sparkplug
