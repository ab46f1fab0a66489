#include "daemon/pacer.h"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "daemon/urgency.h"

namespace patina {
namespace {

// `parts` are sorted by `key`. Gives null if none has the same key as `part`.
template <class Part, class Key>
const Part* counterpart(const std::vector<Part>& parts, const Part& part, const Key& key) {
  const auto found = std::ranges::lower_bound(parts, key(part), {}, key);
  return found != parts.end() && key(*found) == key(part) ? &*found : nullptr;
}

}  // namespace

Pacer::View Pacer::pace(View newest, Instant now) {
  if (interval_ == Duration(0)) return newest;
  const std::string& platform = newest->status.platform;
  Paced& paced = platforms_[platform];
  if (const auto due = std::exchange(paced.due, std::nullopt)) due_.erase({*due, platform});

  auto view = std::make_shared<PlatformView>(*newest);
  const PlatformView* sent = paced.view.get();
  const auto panel_and_kind = [](const Forecast& one) { return std::tie(one.panel, one.kind); };
  for (Forecast& forecast : view->forecasts) {
    pace_part(paced, fmt::format("{}/{}", forecast.panel, name_of(forecast.kind)),
              sent ? counterpart(sent->forecasts, forecast, panel_and_kind) : nullptr, forecast,
              now);
  }
  const auto panel = [](const Plan& one) { return std::tie(one.panel); };
  for (Plan& plan : view->plans) {
    pace_part(paced, plan.panel + "/plan", sent ? counterpart(sent->plans, plan, panel) : nullptr,
              plan, now);
  }
  pace_part(paced, "status", sent ? &sent->status : nullptr, view->status, now);
  pace_part(paced, "exposure", sent ? &sent->exposure : nullptr, view->exposure, now);

  if (paced.due) due_.emplace(*paced.due, platform);
  // With nothing held back the copy is needless, and sharing the daemon's own view saves memory.
  paced.view = paced.due ? std::move(view) : newest;
  return paced.view;
}

// Puts `sent` back in the place of `part` if that must wait.
template <class Part>
void Pacer::pace_part(Paced& paced, const std::string& key, const Part* sent, Part& part,
                      Instant now) {
  if (sent != nullptr && *sent == part) return;
  const auto [last, is_new] = paced.sent_at.try_emplace(key, now);
  const Instant due = last->second + interval_;
  if (is_new || sent == nullptr || now >= due || is_urgent_change(*sent, part, interval_)) {
    last->second = now;
    return;
  }
  part = *sent;
  paced.due = std::min(paced.due.value_or(due), due);
}

std::vector<std::string> Pacer::take_due(Instant now) {
  std::vector<std::string> platforms;
  while (!due_.empty() && due_.begin()->first <= now) {
    platforms.push_back(std::move(due_.extract(due_.begin()).value().second));
  }
  return platforms;
}

Duration Pacer::time_until_due(Instant now) const {
  if (due_.empty()) return Duration::max();
  return std::max(std::chrono::ceil<Duration>(due_.begin()->first - now), Duration(0));
}

// A reload gives every platform a new view, so nothing that was held back is forgotten.
void Pacer::restart(Duration interval) {
  interval_ = interval;
  for (auto& [platform, paced] : platforms_) paced.sent_at.clear();
  if (interval == Duration(0)) platforms_.clear();
}

}  // namespace patina
