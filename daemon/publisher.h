#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/formats/payloads/encode.h"
#include "core/formats/payloads/topics.h"
#include "core/mqtt/session.h"
#include "core/store/outbox.h"
#include "core/store/store.h"
#include "daemon/retained_topics.h"
#include "daemon/sender.h"
#include "daemon/shared_state.h"

namespace patina {

// Publishes over one connection, and remembers what it has sent there. Each new connection gets a
// new Publisher, since the broker may have forgotten everything.
class Publisher {
 public:
  Publisher(mqtt::Session& session, Sender& sender, RetainedTopics& retained, const Config& config,
            store::Store& store);

  void publish(const GatewayStatus& status);
  void publish(const AddressedReceipt& receipt);
  // Only what differs from the platform's last view is published.
  void publish(const SharedState::View& view);

  // Sends some of the outbox. False if there is more.
  bool publish_notices();
  // Removes from the outbox what the broker has taken, unless that was done less than `interval`
  // ago. False if some remains to be removed.
  bool trim_outbox(Duration interval);
  // Makes publish_notices() start again from the oldest, for events that were held back.
  void rewind_outbox();

 private:
  void publish(const store::AlarmState& state);
  void publish_exposure(const PlatformView* before, const PlatformView& view);
  void publish_plans(const PlatformView* before, const PlatformView& view);
  void republish_alarms();
  void clear_stale(const PlatformView& view);
  void clear_stale(const std::set<std::string>& topics);
  void retain(const std::string& topic, Schema schema, const Record& record);
  void clear(const std::string& topic);
  void set_retained(const std::string& topic, std::string payload);
  void send(const std::string& topic, Schema schema, const Record& record,
            std::optional<std::int64_t> event_id = {});

  mqtt::Session& session_;
  Sender& sender_;
  RetainedTopics& retained_;
  const Config& config_;
  const Topics topics_;
  store::Store& store_;
  store::Connection reader_;

  std::map<std::string, SharedState::View> published_views_;
  // The alarm topics told so far, until all the others have been restated.
  std::optional<std::set<std::string>> published_alarms_{std::in_place};
  std::chrono::steady_clock::time_point trimmed_at_;
  std::int64_t last_notice_ = 0;
  // The notices that were sent, each after the count of messages that had been sent by then.
  std::deque<std::pair<std::uint64_t, std::int64_t>> unconfirmed_;
  std::vector<std::int64_t> delivered_;  // Notices that are still to be removed from the outbox.
};

}  // namespace patina
