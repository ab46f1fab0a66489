#include "core/calibration/fleet.h"

#include <algorithm>
#include <span>

namespace patina {
namespace {

// Merges a recording's channels back into readings.
class RecordingCursor {
 public:
  explicit RecordingCursor(const Recording& recording)
      : recording_(recording), rest_{recording.rh, recording.temperature, recording.conductance} {
    for (const auto& [panel, samples] : recording.currents) rest_.emplace_back(samples);
  }

  Time next_time() const {
    Time time = kLatestTime;
    for (const auto& channel : rest_) {
      if (!channel.empty()) time = std::min(time, channel.front().time);
    }
    return time;
  }

  void read(Time time, Reading& reading) {
    std::size_t channel = 0;
    reading.time = time;
    reading.rh = take(channel++, time);
    reading.temperature = take(channel++, time);
    reading.conductance = take(channel++, time);
    reading.zra.clear();
    for (const auto& [panel, samples] : recording_.currents) {
      if (const auto microamps = take(channel++, time)) reading.zra.push_back({panel, *microamps});
    }
  }

 private:
  std::optional<double> take(std::size_t channel, Time time) {
    std::span<const Sample>& rest = rest_[channel];
    if (rest.empty() || rest.front().time != time) return {};
    const double value = rest.front().value;
    rest = rest.subspan(1);
    return value;
  }

  const Recording& recording_;
  std::vector<std::span<const Sample>> rest_;
};

}  // namespace

void PlatformLog::add(const Input& input) {
  reconciler_.add(input, [this](const Input& settled) { keep(settled); });
}

void PlatformLog::finish() {
  reconciler_.finish([this](const Input& settled) { keep(settled); });
}

std::set<std::string> PlatformLog::panels() const {
  std::set<std::string> names;
  for (const auto& [panel, samples] : recording_.currents) names.insert(panel);
  for (const Input& input : others_) {
    const auto* summary = std::get_if<Summary>(&input);
    if (summary == nullptr) continue;
    for (const Observation& observation : summary->observations) {
      if (std::holds_alternative<Exposure>(observation.what)) names.insert(observation.panel);
    }
  }
  return names;
}

bool PlatformLog::summarised() const {
  return std::ranges::any_of(
      others_, [](const Input& input) { return std::holds_alternative<Summary>(input); });
}

void PlatformLog::play(const InputSink& sink) const {
  RecordingCursor cursor(recording_);
  Input reading = Reading();
  auto other = others_.begin();
  for (Time time = cursor.next_time(); time < kLatestTime; time = cursor.next_time()) {
    const auto comes_first = [&](const Input& input) {
      return std::pair(time_of(input), turn_of(input)) < std::pair(time, turn_of(reading));
    };
    while (other != others_.end() && comes_first(*other)) sink(*other++);
    cursor.read(time, std::get<Reading>(reading));
    std::get<Reading>(reading).held = std::ranges::binary_search(held_at_, time);
    sink(reading);
  }
  std::for_each(other, others_.end(), sink);
}

void PlatformLog::keep(const Input& input) {
  if (const auto* reading = std::get_if<Reading>(&input)) {
    recording_.add(*reading);
    if (reading->held) held_at_.push_back(reading->time);
  } else if (std::holds_alternative<Summary>(input) || std::holds_alternative<Inspection>(input) ||
             std::holds_alternative<Ruling>(input) ||
             std::holds_alternative<MetalLoss>(input)) {  // Which ends a slice of exposure.
    others_.push_back(input);
  }
}

}  // namespace patina
