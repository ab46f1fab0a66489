#include "core/engine/observer.h"

#include <algorithm>

namespace patina {
namespace {

// Exposure before and after these must not be counted in one slice.
bool splits_exposure(const Input& input) {
  const auto* inspection = std::get_if<Inspection>(&input);
  return std::holds_alternative<MetalLoss>(input) ||
         (inspection != nullptr && inspection->finding == Finding::recoated);
}

}  // namespace

void Observer::add(const ExtractionSettings& settings, Duration max_gap, const Input& input,
                   std::vector<Observation>& out) {
  const Time now = time_of(input);
  while (!summarised_.empty() && summarised_.front().known_at <= now) {
    out.push_back(std::move(summarised_.front()));
    summarised_.pop_front();
  }

  const std::size_t settled = out.size();
  if (const auto* reading = std::get_if<Reading>(&input)) {
    extractor_.add(settings, max_gap, *reading, out);
  } else if (const auto* summary = std::get_if<Summary>(&input)) {
    // Overlapping exports may summarise one stretch twice.
    std::ranges::copy_if(
        summary->observations, std::back_inserter(summarised_),
        [this](const Observation& one) { return one.known_at >= summarised_until_; });
    summarised_until_ = std::max(summarised_until_, summary->until);
  } else if (splits_exposure(input)) {
    extractor_.close_exposure(std::string(panel_of(input)), now, out);
  }
  // The readings that were left under a summary only warm the extractor up.
  if (now < summarised_until_) out.resize(settled);
}

}  // namespace patina
