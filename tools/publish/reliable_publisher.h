#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/base/mutex.h"
#include "core/config/config.h"
#include "core/formats/payloads/topics.h"
#include "core/mqtt/session.h"

namespace patina {

// Delivers inputs to a daemon as any careful publisher should: it keeps each batch until its
// receipt comes, and sends it again if none does, or if the connection is lost.
class ReliablePublisher {
 public:
  // Each method throws an Error once `timeout` has passed without a receipt, or if the broker
  // refuses a batch.
  ReliablePublisher(const Config& config, const std::vector<std::string>& platforms,
                    Duration timeout);

  // The inputs must share a topic. Waits while too many batches are without a receipt.
  void send(const std::string& platform, std::span<const Input> inputs);
  // The topics that the broker retains under `filter`. To learn that all have come, it sends an
  // empty batch to the topic of `like`, and waits for its receipt.
  std::set<std::string> retained_topics(const std::string& filter, const std::string& platform,
                                        const Input& like);
  // Waits for every receipt, and gives their sums by platform.
  std::map<std::string, Receipt> finish();

 private:
  using Steady = std::chrono::steady_clock;
  struct Batch {
    std::string platform;
    mqtt::Publication publication;
    std::optional<Steady::time_point> sent_at;
  };

  void connect();
  void queue(const std::string& platform, std::string topic, std::span<const Input> inputs);
  void take_message(std::string_view topic, std::string_view payload);
  void take_receipt(std::string_view payload);
  void work_until(std::size_t most_waiting);
  std::vector<mqtt::Publication> take_due();
  void send_due();

  const Topics topics_;
  std::vector<std::string> filters_;
  const Duration timeout_;
  mqtt::Settings settings_;
  std::uint64_t batches_ = 0;

  Mutex mutex_;
  ConditionVariable receipt_came_;
  std::map<std::string, Batch> waiting_
      PATINA_GUARDED_BY(mutex_);  // By id, which sorts as they were made.
  std::map<std::string, Receipt> totals_ PATINA_GUARDED_BY(mutex_);
  std::set<std::string> heard_ PATINA_GUARDED_BY(mutex_);  // The topics besides receipts.
  Steady::time_point last_progress_ PATINA_GUARDED_BY(mutex_);

  std::optional<mqtt::Session> session_;
};

}  // namespace patina
