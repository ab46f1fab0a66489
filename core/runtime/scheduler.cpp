#include "core/runtime/fleet.h"

#include <algorithm>
#include <utility>

#include "core/store/corrections.h"

namespace patina {
namespace {

constexpr Duration kLeastRest(50);
constexpr int kRestPerEffort = 10;
constexpr Duration kLongestRest = 5 * kSecond;
constexpr Duration kRestAfterFailure = 2 * kSecond;
// After a start, the broker may hold readings that show a platform was never silent.
constexpr Duration kTimeToHearFromBroker = 5 * kMinute;

}  // namespace

Fleet::Fleet(store::Store& store, std::shared_ptr<const Config> config, Listener listener, Time now)
    : config_(std::move(config)),
      listener_(std::move(listener)),
      reader_(store::open_for_reading(store.path())),
      services_{store, reader_, listener_.defer, [this](const auto& name) { queue(name); }} {
  const Duration unheard_for = std::max(config_->silent_after - kTimeToHearFromBroker, Duration(0));
  for (const std::string& platform : store::platform_names(reader_)) {
    if (config_->serves(platform)) enrol(platform, now - unheard_for);
  }
  patrol(now);
}

Fleet::Member& Fleet::enrol(const std::string& platform, Time now) {
  Member& member = members_[platform];
  if (!member.live) {
    member.live = std::make_unique<LivePlatform>(platform, config_, services_);
    member.live->assume_heard_at(now);
  }
  queue(platform);
  return member;
}

void Fleet::queue(const std::string& platform) {
  Member& member = members_.at(platform);
  if (std::exchange(member.queued, true)) return;
  turns_.emplace(std::max(Steady::now(), member.rested_at), platform);
}

void Fleet::note_inputs(const std::string& platform, std::uint64_t count, Time now) {
  enrol(platform, now).backlog += count;
  backlog_ += count;
}

void Fleet::reconfigure(std::shared_ptr<const Config> config) {
  config_ = std::move(config);
  for (auto& [platform, member] : members_) {
    member.live->reconfigure(config_);
    queue(platform);
  }
}

void Fleet::patrol(Time now) {
  for (const auto& correction : store::corrections_after(reader_, last_correction_)) {
    last_correction_ = correction.id;
    if (config_->serves(correction.platform))
      enrol(correction.platform, now).live->note_correction();
  }
  for (const auto& [platform, member] : members_) {
    if (member.live->outdated_at(now)) queue(platform);
  }
}

std::optional<Fleet::Steady::time_point> Fleet::next_turn() const {
  return turns_.empty() ? std::nullopt : std::optional(turns_.begin()->first);
}

void Fleet::take_turn(Time now) {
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

bool Fleet::update(Member& member, Time now) {
  const auto began = Steady::now();
  auto view = member.live->advance(now);
  const auto ended = Steady::now();
  member.spent += ended - began;
  if (!view) return false;

  // Platforms that are flooding share one allowance, so that intake keeps most of the processor.
  const std::int64_t sharers = member.backlog > 1 ? 1 + std::ssize(turns_) : 1;
  const auto rest = kRestPerEffort * sharers * std::exchange(member.spent, {});
  member.rested_at = ended + std::clamp<Steady::duration>(rest, kLeastRest, kLongestRest);
  listener_.on_view(std::move(view));
  if (member.live->has_late_inputs()) return false;
  backlog_ -= std::exchange(member.backlog, 0);
  return !member.live->shed_old_readings(now);
}

}  // namespace patina
