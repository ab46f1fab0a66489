#include "core/runtime/scheduler.h"

#include <algorithm>
#include <utility>

#include "core/runtime/clock.h"
#include "core/store/corrections.h"

namespace patina {
namespace {

constexpr Duration kLeastRest(50);
constexpr int kRestPerEffort = 10;
constexpr Duration kLongestRest = 5 * kSecond;
constexpr Duration kRestAfterFailure = 2 * kSecond;
// After a start, the broker may hold readings that show a platform was never silent, or
// the rest of a backfill that retention would refuse.
constexpr Duration kTimeToHearFromBroker = 5 * kMinute;

}  // namespace

Scheduler::Scheduler(store::Store& store, std::shared_ptr<const Config> config, Listener listener,
                     Time now, std::size_t most_in_memory)
    : config_(std::move(config)),
      listener_(std::move(listener)),
      reader_(store::open_for_reading(store.path())),
      services_{store, reader_, listener_.defer, [this](const auto& name) { queue(name); },
                listener_.on_fit_failure},
      most_in_memory_(most_in_memory) {
  for (const std::string& platform : store::platform_names(reader_)) {
    if (config_->serves(platform)) member_for(platform, now);
  }
  await_broker(now);
  poll(now);
}

void Scheduler::await_broker(Time now) {
  const Duration unheard_for = std::max(config_->silent_after - kTimeToHearFromBroker, Duration(0));
  for (const auto& [platform, member] : members_) {
    member.live->assume_heard_at(now - unheard_for);
    member.live->keep_all_until(now + kTimeToHearFromBroker);
  }
  clock_was_set_ = is_set(now);
}

Scheduler::Member& Scheduler::member_for(const std::string& platform, Time now) {
  Member& member = members_[platform];
  if (!member.live) {
    member.live = std::make_unique<LivePlatform>(platform, config_, services_);
    member.live->assume_heard_at(now);
  }
  queue(platform);
  return member;
}

void Scheduler::queue(const std::string& platform) {
  Member& member = members_.at(platform);
  if (std::exchange(member.queued, true)) return;
  turns_.emplace(std::max(Steady::now(), member.rested_at), platform);
}

void Scheduler::note_inputs(const std::string& platform, std::uint64_t count, Time now) {
  member_for(platform, now).backlog += count;
  backlog_ += count;
}

void Scheduler::note_presence(const std::string& platform, Presence presence) {
  if (const auto member = members_.find(platform); member != members_.end())
    member->second.live->presence() = presence;
}

void Scheduler::note_not_listening() {
  for (const auto& [platform, member] : members_) {
    Presence& presence = member.live->presence();
    if (presence.state == Presence::State::holding) presence = {};
  }
}

void Scheduler::reconfigure(std::shared_ptr<const Config> config) {
  config_ = std::move(config);
  for (auto& [platform, member] : members_) {
    member.live->reconfigure(config_);
    queue(platform);
  }
}

void Scheduler::poll(Time now) {
  if (is_set(now) != clock_was_set_) await_broker(now);
  for (const auto& correction : store::corrections_after(reader_, last_correction_)) {
    last_correction_ = correction.id;
    if (config_->serves(correction.platform))
      member_for(correction.platform, now).live->note_correction();
  }
  for (const auto& [platform, member] : members_) {
    if (member.live->outdated_at(now)) queue(platform);
  }
}

std::optional<Scheduler::Steady::time_point> Scheduler::next_turn() const {
  return turns_.empty() ? std::nullopt : std::optional(turns_.begin()->first);
}

void Scheduler::take_turn(Time now) {
  const std::string platform = turns_.extract(turns_.begin()).value().second;
  Member& member = members_.at(platform);
  member.queued = false;
  try {
    if (!update(member, now)) queue(platform);
  } catch (const store::CorruptError&) {
    throw;
  } catch (const std::exception& error) {
    listener_.on_failure(platform, error);
    member.rested_at = Steady::now() + kRestAfterFailure;
    queue(platform);
  }
}

bool Scheduler::update(Member& member, Time now) {
  const auto began = Steady::now();
  const auto view = member.live->advance(now);
  const auto ended = Steady::now();
  member.spent += ended - began;
  if (!view) return false;

  // Platforms that are flooding share one allowance, so that intake keeps most of the processor.
  const std::int64_t sharers = member.backlog > 1 ? 1 + std::ssize(turns_) : 1;
  const auto rest = kRestPerEffort * sharers * std::exchange(member.spent, {});
  member.rested_at = ended + std::clamp<Steady::duration>(rest, kLeastRest, kLongestRest);
  listener_.on_view(view);
  if (member.live->has_late_inputs()) return false;
  backlog_ -= std::exchange(member.backlog, 0);
  if (member.live->run_retention(now)) return false;
  keep_or_unload(member, *view);
  return true;
}

// Platforms report in rotation, so unloading the least recently used would unload every one just
// before its turn. Instead a platform keeps its place until it falls silent.
void Scheduler::keep_or_unload(Member& member, const PlatformView& view) {
  if (member.stays_in_memory) --in_memory_;
  const bool idle = view.retired || view.status.stale;
  const bool crowded = members_.size() > most_in_memory_;
  member.stays_in_memory = in_memory_ < most_in_memory_ && !(idle && crowded);
  if (member.stays_in_memory) {
    ++in_memory_;
  } else {
    member.live->unload();
  }
}

}  // namespace patina
