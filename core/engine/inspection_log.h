#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/input.h"

namespace patina {

// The newest inspections of each panel, for people to read. It keeps those that lose a conflict
// too, and depends on neither their order nor their repeats.
class InspectionLog {
 public:
  static constexpr std::size_t kMostOfPanel = 100;  // Eight years of monthly visits.

  void add(const Inspection& inspection);

  bool has(const std::string& panel) const { return by_panel_.contains(panel); }
  // When blisters were last found, unless the panel has since been found sound or been recoated.
  std::optional<Time> blistered_at(const std::string& panel) const;
  std::vector<Inspection> all() const;  // By panel, then time.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(by_panel_);
  }

 private:
  std::map<std::string, std::vector<Inspection>> by_panel_;
};

}  // namespace patina
