#include "core/methods/screening/jumps.h"

#include <algorithm>
#include <array>

namespace patina::screening {
namespace {

constexpr double kLeastJump = 2.5;
constexpr std::size_t kMostJumps = 8;

// A rise and a later fall count one sign for each of these sizes that both reach.
constexpr std::array kPairSizes = {15.0, 50.0, 150.0};
// Real pairs have had three signs: elevenfold and alike, both in steady weather.
constexpr int kSignsOfPair = 4;
constexpr double kLeastShareOfCharge = 0.03;  // What adds less to the charge is left alone.

// A step in scale can begin and end within one burst, and so never show a floor.
bool is_undone_by(const Jumps::Jump& jump, const CurrentSample& sample, double floor) {
  const double fall = sample.before / std::max(sample.value, floor);
  const double size = std::min(fall, jump.factor);
  if (jump.values <= kLongestWildRun || size < kLeastLeap || jump.lowest < size * floor / 2 ||
      sample.mark.charge < (1 + kLeastShareOfCharge) * jump.mark.charge) {
    return false;
  }
  const bool record = sample.age_at(jump.mark) >= kRecordKnownAfter &&
                      sample.mark.largest > kRecordFactor * jump.mark.largest;
  // A fall to the floor is more likely a drying, or a lead that has come off.
  if (sample.value <= floor && sample.before != jump.lowest) return false;

  const int unexplained = count_true({jump.unexplained && !jump.from_floor, !sample.weather.drier});
  const auto sizes = std::ranges::upper_bound(kPairSizes, size) - kPairSizes.begin();
  const int others = count_true({record, are_within(kMostMasking, fall, jump.factor)});
  return unexplained > 0 && unexplained + sizes + others >= kSignsOfPair;
}

}  // namespace

void Jumps::add(const CurrentSample& sample, double floor) {
  const double value = sample.value;
  for (Jump& jump : jumps_) {
    ++jump.values;
    if (value < jump.lowest) jump.returns = 0;
    if (value == jump.lowest && sample.repeats.count == 1) ++jump.returns;
    jump.lowest = std::min(jump.lowest, value);
  }
  const double before = std::max(sample.before, floor);
  if (value < kLeastJump * before) return;
  if (jumps_.size() >= kMostJumps) {
    jumps_.erase(std::ranges::min_element(jumps_, {}, &Jump::factor));
  }
  jumps_.push_back({.mark = sample.mark,
                    .factor = value / before,
                    .lowest = value,
                    .values = 1,
                    .from_floor = before < kLeastJump * floor,
                    .unexplained = !sample.weather.wetter});
}

// Of equally likely jumps, the first is taken. The later ones may be the magnified current's own,
// and to count any of that is worse than to leave out too much.
const Jumps::Jump* Jumps::step_to(double false_floor, double floor) const {
  const double scale = false_floor / floor;
  const Jump* step = nullptr;
  int most_signs = scale >= kLeastHarmfulStep ? -1 : 0;
  for (const Jump& jump : jumps_) {
    const bool alike = are_within(kMostMasking, jump.factor, scale);
    const int signs = count_true({alike, alike && jump.unexplained});
    if (jump.lowest < false_floor || signs <= most_signs) continue;
    step = &jump;
    most_signs = signs;
  }
  return step;
}

// The jump is kept, since the fall may turn out to be the magnified current's own.
std::optional<Mark> Jumps::undo(const CurrentSample& sample, double floor) {
  if (sample.before < kLeastLeap * sample.value) return std::nullopt;
  const auto undone = std::ranges::find_if(
      jumps_, [&](const Jump& jump) { return is_undone_by(jump, sample, floor); });
  if (undone == jumps_.end()) return std::nullopt;
  std::for_each(undone, jumps_.end(), [](Jump& jump) { jump.values = 0; });
  return undone->mark;
}

std::optional<Time> Jumps::newest() const {
  return jumps_.empty() ? std::nullopt : std::optional(jumps_.back().mark.time);
}

}  // namespace patina::screening
