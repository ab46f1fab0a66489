#include "core/calibration/event_series.h"

#include <algorithm>
#include <map>

namespace patina {
namespace {

// A gap in the log is no lull in the process, so each side of it is a series of its own.
void add_heard_stretches(const LifeRecord& life, const hawkes::Series& whole,
                         std::vector<hawkes::Series>& out) {
  std::vector<hawkes::Series> stretches;
  std::vector<Exposure> slices = life.all<Exposure>();
  if (life.open_at_end) slices.push_back(*life.open_at_end);
  for (const Exposure& slice : slices) {
    const double from = std::max(epoch_days(slice.from), whole.start);
    const double to = std::min(epoch_days(slice.to), whole.end);
    if (to <= from) continue;
    if (stretches.empty() || from > stretches.back().end) stretches.push_back({.start = from});
    stretches.back().end = to;
  }
  std::size_t next = 0;
  for (hawkes::Series& stretch : stretches) {
    for (; next < whole.times.size() && whole.times[next] <= stretch.end; ++next) {
      if (whole.times[next] < stretch.start) continue;
      stretch.times.push_back(whole.times[next]);
      stretch.marks.push_back(whole.marks[next]);
    }
    out.push_back(std::move(stretch));
  }
}

}  // namespace

hawkes::Series series_of(const LifeRecord& life, EventType type, Time until) {
  hawkes::Series series{.start = epoch_days(life.first_heard), .end = epoch_days(until)};
  for (const auto& [known_at, what] : life.steps) {
    const auto* event = std::get_if<Event>(&what);
    if (event == nullptr || event->type != type || known_at > until ||
        event->time < life.first_heard)
      continue;
    series.times.push_back(epoch_days(event->time));
    series.marks.push_back(event->mark);
  }
  return series;
}

hawkes::FitSummary fit_process(EventType type, std::span<const LifeRecord> lives,
                               std::span<const Outcome> outcomes) {
  // A platform's panels all have the same environment events, which must count once.
  const auto sound_for = [&](std::size_t i) {
    return outcomes[i].sound_until - lives[i].first_heard;
  };
  std::map<std::size_t, std::size_t> longest;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    std::size_t& best = longest.emplace(lives[i].platform, i).first->second;
    if (sound_for(i) > sound_for(best)) best = i;
  }
  std::vector<hawkes::Series> series;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    if (type == EventType::environment && longest[lives[i].platform] != i) continue;
    add_heard_stretches(lives[i], series_of(lives[i], type, outcomes[i].sound_until), series);
  }

  auto summary = hawkes::fit(series, {.background = hawkes::FitOptions::Background::daily});
  if (!summary.usable) {
    double days = 1;
    for (const hawkes::Series& one : series) days += one.end - one.start;
    summary.process = {.parameters = {.mu = (static_cast<double>(summary.events) + 0.5) / days}};
  }
  return summary;
}

}  // namespace patina
