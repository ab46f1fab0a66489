#include "daemon/receiver.h"

#include <algorithm>
#include <thread>
#include <utility>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/store/rejects.h"
#include "core/store/sparkplug_state.h"
#include "daemon/log.h"

namespace patina {
namespace {

constexpr Duration kRetryEvery(250);
constexpr std::size_t kMostUnknownFields = 100;

// Rejects that were only counted most likely have the same reason as those listed.
void count_rejects(DaemonStats& stats, const std::vector<Reject>& listed, std::size_t all) {
  if (listed.empty()) return;
  for (const Reject& reject : listed) ++stats.rejected[static_cast<std::size_t>(reject.reason)];
  stats.rejected[static_cast<std::size_t>(listed.back().reason)] += all - listed.size();
}

void count_commit(DaemonStats& stats, double seconds) {
  const auto& edges = DaemonStats::kCommitBuckets;
  ++stats.commits[std::ranges::lower_bound(edges, seconds) - edges.begin()];
  stats.commit_seconds += seconds;
}

}  // namespace

Receiver::Receiver(store::Store& store, SharedState& shared, std::function<void()> wake)
    : store_(store), shared_(shared), wake_(std::move(wake)) {
  follow_config();
}

void Receiver::receive(std::string_view topic, std::string_view payload, bool retained) {
  try {
    follow_config();
    const Time now = wall_clock();
    Decoded decoded = decoder_->decode({.topic = topic,
                                        .payload = payload,
                                        .arrival = now,
                                        .retained = retained,
                                        .listening_since = listening_since_.load()});
    std::erase_if(decoded.inputs,
                  [this](const auto& one) { return !config_->serves(one.platform); });
    account(topic, decoded, commit_until_done(decoded, topic, now));
    pass_on(decoded.sessions);
  } catch (const std::exception& error) {
    log::fatal(error.what());  // Paho would acknowledge the message, even after an exception.
  }
}

Receiver::Arrivals Receiver::take_arrivals() {
  const MutexLock lock(arrivals_mutex_);
  return std::exchange(arrivals_, {});
}

void Receiver::note_connecting() {
  listening_since_ = wall_clock();
}

void Receiver::note_disconnected() {
  const MutexLock lock(arrivals_mutex_);
  if (arrivals_.empty()) wake_();
  arrivals_.stopped_listening = true;
  for (auto& [platform, presence] : arrivals_.presence) {
    if (presence.state == Presence::State::holding) presence = {};
  }
}

void Receiver::follow_config() {
  auto config = shared_.config();
  if (config == config_) return;
  config_ = std::move(config);
  decoder_.emplace(config_->decoder);
  const auto is_sparkplug = [](const Source& one) {
    return one.format == Source::Format::sparkplug;
  };
  if (std::ranges::none_of(config_->decoder.sources, is_sparkplug)) return;
  store::Connection db = store::open_for_reading(store_.path());
  pass_on({.presence = decoder_->restore(store::read_sparkplug_state(db))});
}

void Receiver::pass_on(const SessionChanges& changes) {
  if (changes.presence.empty() && changes.rebirth_topic.empty()) return;
  const MutexLock lock(arrivals_mutex_);
  if (arrivals_.empty()) wake_();
  for (const auto& [platform, presence] : changes.presence) arrivals_.presence[platform] = presence;
  if (!changes.rebirth_topic.empty()) arrivals_.rebirth_topics.insert(changes.rebirth_topic);
}

Intake Receiver::commit_until_done(const Decoded& decoded, std::string_view topic, Time now) {
  for (bool failed = false;; failed = true) {
    try {
      Intake intake = commit(decoded, topic, now);
      if (failed) log::info("storing again");
      return intake;
    } catch (const store::CorruptError&) {
      throw;
    } catch (const store::StoreError& error) {
      if (stopping_) throw Error("stopping with a message unacknowledged: {}", error.what());
      if (!failed) log::error("cannot store, so nothing is acknowledged: {}", error.what());
      shared_.change_stats([&error](DaemonStats& stats) { stats.commit_error = error.what(); });
    }
    std::this_thread::sleep_for(kRetryEvery);
  }
}

Intake Receiver::commit(const Decoded& decoded, std::string_view topic, Time now) {
  using Sync = store::Store::Sync;
  const bool must_sync = config_->store.durability == Durability::power && !decoded.inputs.empty();
  const auto began = std::chrono::steady_clock::now();
  Intake intake;
  store_.write(must_sync ? Sync::now : Sync::later, [&](store::Connection& db) {
    intake = store_inputs(db, decoded.inputs, topic, *config_, now);
    store::change_sparkplug_state(db, decoded.sessions.state);
    store::keep_rejects(db, decoded.rejects, now, config_->limits.rejects);
    store::keep_rejects(db, intake.rejects, now, config_->limits.rejects);
  });
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
  shared_.change_stats([&took](DaemonStats& stats) {
    count_commit(stats, took.count());
    stats.commit_error.clear();
  });
  return intake;
}

void Receiver::account(std::string_view topic, const Decoded& decoded, const Intake& intake) {
  for (const Reject& reject : decoded.rejects) log::rate_limited(reject.message());
  for (const Reject& reject : intake.rejects) log::rate_limited(reject.message());
  if (intake.set_aside > 0) log::rate_limited(intake.first_set_aside);
  if (!intake.created_by_inspection.empty()) log::rate_limited(intake.created_by_inspection);
  for (const std::string& field : decoded.unknown_fields) {
    if (unknown_fields_.size() == kMostUnknownFields || !unknown_fields_.insert(field).second)
      continue;
    log::warning("{}: readings have no field \"{}\", so it is ignored, now and in later messages",
                 printable(topic), field);
  }

  shared_.change_stats([&](DaemonStats& stats) {
    ++stats.messages;
    stats.stored += intake.stored;
    stats.repeated += intake.repeated;
    stats.set_aside += intake.set_aside;
    count_rejects(stats, decoded.rejects, decoded.rejected);
    count_rejects(stats, intake.rejects, intake.rejected);
  });

  const bool wants_receipt = decoded.id && config_->serves(decoded.receipt_platform);
  if (intake.stored == 0 && !wants_receipt) return;
  const MutexLock lock(arrivals_mutex_);
  if (arrivals_.empty()) wake_();
  for (const auto& [platform, count] : intake.stored_by_platform)
    arrivals_.stored[platform] += count;
  if (wants_receipt) {
    arrivals_.receipts.push_back(
        {decoded.receipt_platform,
         {*decoded.id, intake.stored, intake.repeated, decoded.rejected + intake.rejected}});
  }
}

}  // namespace patina
