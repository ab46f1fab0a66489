#pragma once

#include <string>
#include <thread>
#include <vector>

#include "daemon/connection_history.h"
#include "daemon/pacer.h"
#include "daemon/publisher.h"
#include "daemon/receiver.h"
#include "daemon/subscriptions.h"
#include "daemon/work_queue.h"

namespace patina {

// The thread that keeps a connection to the broker, and does all of the publishing. Paho blocks a
// publisher for as long as a message is being received, so no other thread may call it.
//
// The methods only queue work, and never wait.
class BrokerConnection {
 public:
  BrokerConnection(store::Store& store, SharedState& shared, Receiver& receiver,
                   std::string gateway_id);
  ~BrokerConnection();  // Publishes the offline status and what was held back, if it can soon.

  // Until this is first called, the gateway is not announced as online.
  void go_online(const std::string& http_address);
  void note_view(const std::string& platform);  // There may be notices too.
  void note_config();
  void send(std::vector<AddressedReceipt> receipts);
  void ask_for_rebirth(const std::string& topic) { queue_.add_rebirth_request(topic); }

  // How long output has waited without the broker answering any of it.
  Duration output_delay() const { return sender_.delay(); }

 private:
  Duration note_failure(const std::exception& error);
  mqtt::Session::Options session_options();
  void serve();
  void begin(mqtt::Session& session, const Config& config);
  void do_work(const WorkQueue::Work& work, mqtt::Session& session, Publisher& publisher,
               Pacer& pacer);
  void end(mqtt::Session& session, Publisher& publisher);
  void retry_one(mqtt::Session& session, Publisher& publisher);
  Duration time_until_retry();
  void report_refusals();
  mqtt::Publication offline_status() const;

  store::Store& store_;
  SharedState& shared_;
  Receiver& receiver_;
  const std::string gateway_id_;
  const std::string client_id_;

  WorkQueue queue_;
  Sender sender_;
  Subscriptions subscriptions_;
  RetainedTopics retained_;
  ConnectionHistory history_;
  std::string last_terms_;  // Like the next, it is kept so that it is logged only when it changes.
  std::string last_failure_;
  std::thread thread_;
};

}  // namespace patina
