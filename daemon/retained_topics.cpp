#include "daemon/retained_topics.h"

#include <algorithm>
#include <thread>
#include <utility>

#include "core/base/text.h"
#include "core/store/platforms.h"
#include "daemon/log.h"

namespace patina {
namespace {

// A broker may hang up on the subscription, so the daemon goes on without it after so many.
constexpr int kFetchAttempts = 3;
// MQTT does not mark the last retained message, and some brokers send them after their answers.
// The list is taken as whole once it has not grown for a moment, or after the longest wait.
constexpr Duration kQuietMoment(50);
constexpr int kMostMoments = 100;

// Whether Patina retains topics of this form. Another program's are left alone.
bool is_retained_output(std::string_view topic) {
  if (topic.ends_with(kProtobufSuffix)) topic.remove_suffix(kProtobufSuffix.size());
  const std::vector<std::string_view> levels = split(topic, '/');
  const std::string_view family = levels.at(levels.size() - 2);
  return levels.back() == "status" || levels.back() == "exposure" || levels.back() == "plan" ||
         family == "forecast" || family == "alarm";
}

}  // namespace

RetainedTopics::RetainedTopics(const Config& config, const std::string& gateway_id)
    : topics_(config.decoder.prefix),
      own_status_(topics_.gateway_status(gateway_id)),
      platforms_(config.platforms),
      attempts_left_(kFetchAttempts) {}

bool RetainedTopics::hear(std::string_view topic, std::string_view payload, bool retained) {
  if (!topic.starts_with(outputs_) && !topic.starts_with(gateways_)) return false;
  const MutexLock lock(mutex_);
  if (listening_ && retained && !payload.empty()) heard_.emplace(topic);
  return true;
}

void RetainedTopics::fetch(mqtt::Session& session, const store::Store& store) {
  if (attempts_left_ == 0) return;
  --attempts_left_;
  constexpr std::string_view kEffect = "retained topics that this database lacks cannot be cleared";
  try {
    sort_out(collect(session), store);
  } catch (const mqtt::RefusalError& refusal) {
    log::warning("{}; so {}", refusal.what(), kEffect);
  } catch (const mqtt::ConnectionError&) {
    if (attempts_left_ == 0)
      log::warning("the connection fails on reading {}#, so {}", outputs_, kEffect);
    throw;
  }
  attempts_left_ = 0;
}

void RetainedTopics::note_published(const std::string& topic) {
  if (unpublished_.empty() && orphans_.empty()) return;
  orphans_.erase(topic);
  const auto platform = unpublished_.find(platform_of(topic));
  if (platform != unpublished_.end()) platform->second.erase(topic);
}

std::set<std::string> RetainedTopics::take_stale(const std::string& platform) {
  auto entry = unpublished_.extract(platform);
  return entry ? std::move(entry.mapped()) : std::set<std::string>();
}

std::set<std::string> RetainedTopics::take_orphans() {
  return std::exchange(orphans_, {});
}

std::string RetainedTopics::platform_of(std::string_view topic) const {
  topic.remove_prefix(outputs_.size());
  return std::string(topic.substr(0, topic.find('/')));
}

// The subscriptions are at QoS 0, so that one left behind by a crash has nothing queued for it.
std::set<std::string> RetainedTopics::collect(mqtt::Session& session) {
  {
    const MutexLock lock(mutex_);
    listening_ = true;
  }
  for (const std::string& filter : {topics_.gateway_status("+"), outputs_ + '#'}) {
    session.subscribe(filter, 0);
    session.unsubscribe(filter);
  }
  std::size_t count = 0;
  for (int moment = 0; moment < kMostMoments && count_heard() > count; ++moment) {
    count = count_heard();
    std::this_thread::sleep_for(kQuietMoment);
  }
  const MutexLock lock(mutex_);
  listening_ = false;
  return std::exchange(heard_, {});
}

std::size_t RetainedTopics::count_heard() const {
  const MutexLock lock(mutex_);
  return heard_.size();
}

void RetainedTopics::sort_out(const std::set<std::string>& heard, const store::Store& store) {
  store::Connection db = store::open_for_reading(store.path());
  const std::vector<std::string> stored = store::platform_names(db);
  // A trial daemon on a working site's broker must not clear that site's alarms.
  const bool shares_broker = std::ranges::any_of(heard, [this](const std::string& topic) {
    return topic.starts_with(gateways_) && topic != own_status_;
  });
  std::set<std::string> left_alone;
  for (const std::string& topic : heard) {
    if (!topic.starts_with(outputs_) || !is_retained_output(topic)) continue;
    const std::string platform = platform_of(topic);
    const bool listed = std::ranges::count(platforms_, platform) > 0;
    if (!listed && !platforms_.empty()) continue;
    if (std::ranges::binary_search(stored, platform)) {
      unpublished_[platform].insert(topic);
    } else if (listed || !shares_broker) {
      orphans_.insert(topic);
    } else {
      left_alone.insert(platform);
    }
  }
  if (left_alone.empty()) return;
  log::warning(
      "the broker retains outputs of {} that this database does not have, such as {}; they are "
      "left alone, because another gateway has used this broker",
      count_of(left_alone.size(), "platform"), *left_alone.begin());
}

}  // namespace patina
