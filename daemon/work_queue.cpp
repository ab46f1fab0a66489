#include "daemon/work_queue.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace patina {
namespace {

constexpr std::size_t kPlatformsInTurn = 8;
constexpr std::size_t kReceiptsInTurn = 256;
// A publisher that gets no receipt sends again, so past this number the oldest are dropped.
constexpr std::size_t kMostReceiptsWaiting = 20'000;
// A node whose rebirth request is dropped gets another in due course.
constexpr std::size_t kMostRebirthsWaiting = 1000;

}  // namespace

void WorkQueue::add_receipts(std::vector<AddressedReceipt> receipts) {
  if (receipts.empty()) return;
  const MutexLock lock(mutex_);
  std::ranges::move(receipts, std::back_inserter(receipts_));
  while (receipts_.size() > kMostReceiptsWaiting) receipts_.pop_front();
  changed_.notify_all();
}

void WorkQueue::add_platform(const std::string& platform) {
  const MutexLock lock(mutex_);
  platforms_.insert(platform);
  notices_ = true;
  changed_.notify_all();
}

void WorkQueue::add_rebirth_request(const std::string& topic) {
  const MutexLock lock(mutex_);
  if (rebirth_topics_.size() < kMostRebirthsWaiting) rebirth_topics_.insert(topic);
  changed_.notify_all();
}

void WorkQueue::add_notices() {
  const MutexLock lock(mutex_);
  notices_ = true;
  changed_.notify_all();
}

void WorkQueue::add_subscriptions() {
  const MutexLock lock(mutex_);
  subscriptions_ = true;
  changed_.notify_all();
}

void WorkQueue::add_status() {
  const MutexLock lock(mutex_);
  status_ = true;
  changed_.notify_all();
}

void WorkQueue::go_online(const std::string& http_address) {
  const MutexLock lock(mutex_);
  http_address_ = http_address;
  status_ = true;
  changed_.notify_all();
}

void WorkQueue::wake() {
  const MutexLock lock(mutex_);
  woken_ = true;
  changed_.notify_all();
}

void WorkQueue::stop(Steady::time_point deadline) {
  const MutexLock lock(mutex_);
  stop_by_ = deadline;
  changed_.notify_all();
}

std::optional<WorkQueue::Work> WorkQueue::take(Duration patience) {
  const auto deadline = Steady::now() + patience;
  const MutexLock lock(mutex_);
  while (is_empty() && !woken_ && !stop_by_ && changed_.wait_until(mutex_, deadline)) continue;
  woken_ = false;
  if (stop_by_ && receipts_.empty()) return std::nullopt;

  Work work{.rebirth_topics = std::exchange(rebirth_topics_, {}),
            .notices = std::exchange(notices_, false),
            .subscriptions = std::exchange(subscriptions_, false)};
  if (std::exchange(status_, false)) work.http_address = http_address_;
  for (; work.receipts.size() < kReceiptsInTurn && !receipts_.empty(); receipts_.pop_front()) {
    work.receipts.push_back(std::move(receipts_.front()));
  }
  while (work.platforms.size() < kPlatformsInTurn && !platforms_.empty()) {
    auto next = platforms_.upper_bound(last_platform_);
    if (next == platforms_.end()) next = platforms_.begin();
    last_platform_ = std::move(platforms_.extract(next).value());
    work.platforms.push_back(last_platform_);
  }
  return work;
}

bool WorkQueue::sleep(Duration pause) {
  const auto deadline = Steady::now() + pause;
  const MutexLock lock(mutex_);
  while (!stop_by_ && changed_.wait_until(mutex_, deadline)) continue;
  return !stop_by_;
}

bool WorkQueue::is_stopping() const {
  const MutexLock lock(mutex_);
  return stop_by_.has_value();
}

bool WorkQueue::is_past_deadline() const {
  const MutexLock lock(mutex_);
  return stop_by_ && Steady::now() > *stop_by_;
}

bool WorkQueue::is_empty() const {
  return receipts_.empty() && platforms_.empty() && rebirth_topics_.empty() && !notices_ &&
         !subscriptions_ && !status_;
}

}  // namespace patina
