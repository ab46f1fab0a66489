#include "tools/publish/reliable_publisher.h"

#include <random>
#include <utility>

#include "core/formats/payloads/encode.h"

namespace patina {
namespace {

// Few enough for any broker to queue.
constexpr std::size_t kMostWaiting = 32;
constexpr Duration kResendAfter = 3 * kSecond;
constexpr Duration kLookAgainAfter(200);

}  // namespace

ReliablePublisher::ReliablePublisher(const Config& config,
                                     const std::vector<std::string>& platforms, Duration timeout)
    : topics_(config.decoder.prefix), timeout_(timeout), settings_(config.mqtt) {
  // The configured id is never used, since that would take over the daemon's own session.
  settings_.client_id = fmt::format("patina-replay-{:08x}", std::random_device()());
  mqtt::require_files(settings_);
  filters_.reserve(platforms.size());
  for (const std::string& platform : platforms) filters_.push_back(topics_.receipt(platform));
  connect();
}

void ReliablePublisher::connect() {
  session_.reset();
  {
    const MutexLock lock(mutex_);
    for (auto& [id, batch] : waiting_) batch.sent_at.reset();
  }
  mqtt::Session::Options options{.settings = settings_};
  options.on_message = [this](auto topic, auto payload, bool /*retained*/) {
    take_message(topic, payload);
  };
  session_.emplace(std::move(options));
  for (const std::string& filter : filters_) session_->subscribe(filter);
}

void ReliablePublisher::send(const std::string& platform, std::span<const Input> inputs) {
  queue(platform, topics_.input(platform, inputs.front()), inputs);
  work_until(kMostWaiting);
}

std::set<std::string> ReliablePublisher::retained_topics(const std::string& filter,
                                                         const std::string& platform,
                                                         const Input& like) {
  filters_.push_back(filter);
  if (session_) session_->subscribe(filter);
  queue(platform, topics_.input(platform, like), {});
  work_until(0);
  filters_.pop_back();
  if (session_) session_->unsubscribe(filter);
  const MutexLock lock(mutex_);
  return std::exchange(heard_, {});
}

void ReliablePublisher::queue(const std::string& platform, std::string topic,
                              std::span<const Input> inputs) {
  const std::string id = fmt::format("{}-{:09}", settings_.client_id, ++batches_);
  Batch batch{platform, {std::move(topic), to_json_batch(id, inputs)}};
  const MutexLock lock(mutex_);
  if (waiting_.empty()) last_progress_ = Steady::now();
  waiting_.emplace(id, std::move(batch));
}

std::map<std::string, Receipt> ReliablePublisher::finish() {
  work_until(0);
  const MutexLock lock(mutex_);
  return totals_;
}

void ReliablePublisher::take_message(std::string_view topic, std::string_view payload) {
  if (topic.ends_with("/receipt")) return take_receipt(payload);
  const MutexLock lock(mutex_);
  if (!payload.empty()) heard_.emplace(topic);
}

void ReliablePublisher::take_receipt(std::string_view payload) {
  const auto receipt = parse_receipt(payload);
  const MutexLock lock(mutex_);
  const auto batch = receipt ? waiting_.find(receipt->id) : waiting_.end();
  if (batch == waiting_.end()) return;
  Receipt& total = totals_[batch->second.platform];
  total.stored += receipt->stored;
  total.repeated += receipt->repeated;
  total.rejected += receipt->rejected;
  waiting_.erase(batch);
  last_progress_ = Steady::now();
  receipt_came_.notify_all();
}

void ReliablePublisher::work_until(std::size_t most_waiting) {
  for (;;) {
    std::string trouble = "is patinad running, with the same prefix?";
    try {
      send_due();
    } catch (const mqtt::ConnectionError& error) {
      trouble = error.what();
      session_.reset();
    }
    const auto deadline = Steady::now() + kLookAgainAfter;
    const MutexLock lock(mutex_);
    while (waiting_.size() > most_waiting && receipt_came_.wait_until(mutex_, deadline)) continue;
    if (waiting_.size() <= most_waiting) return;
    if (Steady::now() - last_progress_ > timeout_) {
      throw Error("no receipt for {} from {}: {}", format_duration(timeout_), settings_.broker,
                  trouble);
    }
  }
}

std::vector<mqtt::Publication> ReliablePublisher::take_due() {
  const MutexLock lock(mutex_);
  std::vector<mqtt::Publication> due;
  const auto now = Steady::now();
  for (auto& [id, batch] : waiting_) {
    // While receipts keep coming, the daemon is only slow.
    if (batch.sent_at && now - std::max(*batch.sent_at, last_progress_) < kResendAfter) continue;
    batch.sent_at = now;
    due.push_back(batch.publication);
  }
  return due;
}

// Publishing waits for take_receipt(), so it must be done without the lock.
void ReliablePublisher::send_due() {
  if (!session_) connect();
  for (const mqtt::Publication& publication : take_due()) session_->publish(publication);
  session_->poll();
}

}  // namespace patina
