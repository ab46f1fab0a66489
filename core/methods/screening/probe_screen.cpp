#include "core/methods/screening/probe_screen.h"

#include <algorithm>
#include <cmath>

#include "core/methods/screening/codes.h"

namespace patina::screening {
namespace {

constexpr std::uint64_t kValuesOfTrack = 4;  // Before the usual change means much.
constexpr double kChangesRemembered = 16;
// A change is unusual at this many usual ones, and this many times the largest.
constexpr double kUnusualChanges = 10;
constexpr double kOverLargestChange = 2;
constexpr double kChangesAboveZero = 3;  // From here, exactly zero is what a dropout reads.
// Without a track, only this factor on the last value is unusual.
constexpr double kUnusualFactor = 50;
constexpr double kLeastFirstCode = 999;
// A detour that has lasted this long and this many values is the truth.
constexpr Duration kLongestDetour = 90 * kDay;
constexpr std::uint64_t kValuesOfLongestDetour = 8;

}  // namespace

void ProbeScreen::Track::add(Time at, double next, bool usual) {
  if (count > 0 && usual) {
    const double weight = 1 / std::min(static_cast<double>(count), kChangesRemembered);
    last_change = std::abs(next - value);
    largest_change = std::max(largest_change, last_change);
    usual_change += weight * (last_change - usual_change);
    usual_days += weight * (to_days(at - time) - usual_days);
  }
  time = at;
  value = next;
  ++count;
}

bool ProbeScreen::Track::is_unusual(Time at, double next) const {
  if (next <= -kLeastFirstCode && looks_like_error_code(next)) return true;
  if (count < kValuesOfTrack || usual_change == 0 || usual_days <= 0) {
    if (value <= 0) return std::abs(next) >= kLeastFirstCode && looks_like_error_code(next);
    return std::abs(next) > kUnusualFactor * value || (next == 0 && count > 1);
  }
  if (next == 0 && value > kChangesAboveZero * usual_change) return true;
  // Damage has had longer to grow after a pause, but no longer to shrink.
  const double steps = next > value ? std::max(to_days(at - time) / usual_days, 1.0) : 1;
  return std::abs(next - value) >
         std::max(kUnusualChanges * steps * std::max(usual_change, last_change),
                  kOverLargestChange * largest_change);
}

// Cracks and slides do move in bursts, so an unusual rise is wild only if it doubles the value.
// A measure that falls comes with its sign changed, and its dropout is then a rise to zero.
bool ProbeScreen::Track::is_wild(double next) const {
  return next - value >= std::abs(value);
}

ProbeScreen::Step ProbeScreen::add(Time time, double value, bool trusted) {
  Step step;
  if (trusted) detour_.reset();
  if (detour_ && ends_detour(time, value)) {
    step.go_back = true;
    const Fault fault = detour_->first < detour_->left.value ? Fault::dropout : Fault::wild;
    log_.add({fault, detour_->from}, log_.standing() ? log_.doubts().back().until : track_.time,
             detour_->first);
    track_ = detour_->left;
    detour_.reset();
    doubted_.reset();
  }

  const bool unusual = track_.is_unusual(time, value);
  if (unusual && !trusted && looks_like_error_code(value)) {
    doubt(Fault::error_code, time, value);
    return step;
  }
  step.confirms = confirms(value);
  if (unusual && !trusted && !step.confirms && (value < track_.value || track_.is_wild(value))) {
    doubt(value < track_.value ? Fault::dropout : Fault::wild, time, value);
    return step;
  }

  step.believed = true;
  step.begin_detour = !trusted && (unusual || step.confirms);
  if (step.begin_detour) {
    detour_ = step.confirms ? Detour{track_, log_.doubts().back().from, *doubted_}
                            : Detour{track_, time, value};
  } else if (detour_ && time - detour_->from > kLongestDetour &&
             track_.count > detour_->left.count + kValuesOfLongestDetour) {
    detour_.reset();
  }
  if (step.confirms) {
    track_.add(log_.doubts().back().until, *doubted_, false);
    log_.withdraw_last();
  }
  track_.add(time, value, step.confirms || !unusual);
  doubted_.reset();
  rise_.reset();
  log_.close();
  return step;
}

// The value has jumped back, most of the way, to where the old track could be by now.
bool ProbeScreen::ends_detour(Time time, double value) const {
  const Track& left = detour_->left;
  const double away = detour_->first - left.value;
  const double back = track_.value - value;
  return back / away > 0.5 && !left.is_unusual(time, value);
}

// A probe that has dropped out repeats one number, which therefore confirms no fall.
bool ProbeScreen::confirms(double value) const {
  if (!doubted_ || !log_.standing() || log_.doubts().back().fault == Fault::error_code)
    return false;
  const bool nearer = std::abs(value - *doubted_) < std::abs(value - track_.value);
  return nearer && (*doubted_ > track_.value || value != *doubted_);
}

void ProbeScreen::doubt(Fault fault, Time time, double value) {
  log_.add({fault, time}, time, value);
  doubted_ = value;
  if (value > track_.value) rise_ = value;
}

void ProbeScreen::restart() {
  track_ = {};
  doubted_.reset();
  detour_.reset();
  log_.close();
}

}  // namespace patina::screening
