#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "daemon/announcer.h"
#include "daemon/receiver.h"

namespace patina {

// The thread that keeps a connection to the broker, and does all of the publishing. Paho blocks a
// publisher for as long as a message is being received, so no other thread may call it.
//
// The methods only leave word, and never wait. Views are read from the board when their turn
// comes, so a slow broker gets fewer forecasts, not older ones.
class Link {
 public:
  Link(store::Store& store, Board& board, Receiver& receiver, std::string gateway_id);
  ~Link();  // Says goodbye, if it can do so soon.

  // Until this is first called, the gateway is not announced as online.
  void go_online(const std::string& http_address);
  void note_view(const std::string& platform);  // There may be notices too.
  void note_config();
  void send(std::vector<AddressedReceipt> receipts);

 private:
  struct Errands {
    std::deque<AddressedReceipt> receipts;
    std::set<std::string> views;
    bool notices = false;
    bool subscriptions = false;
    bool status = false;
    std::optional<std::string> http_address;  // Once taken: set if "online" is to be said.

    bool empty() const;
  };

  template <class Change>
  void leave_word(const Change& change);

  void run();
  void serve();
  mqtt::Session::Options session_options();
  std::optional<Errands> next_errands(bool soon);
  void run_errands(const Errands& errands, mqtt::Session& session, Announcer& announcer);

  store::Store& store_;
  Board& board_;
  Receiver& receiver_;
  const std::string gateway_id_;

  std::mutex mutex_;
  std::condition_variable word_left_;
  Errands errands_;
  std::string last_view_;  // Views take turns, in order of name, from here.
  std::optional<std::string> http_address_;
  bool lost_ = false;
  std::optional<std::chrono::steady_clock::time_point> stop_by_;

  std::thread thread_;
};

}  // namespace patina
