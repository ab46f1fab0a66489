#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/base/mutex.h"
#include "core/runtime/intake.h"
#include "core/store/store.h"
#include "daemon/shared_state.h"

namespace patina {

// What Paho's thread does with a message: decode it, commit it, and no more. Returning from
// receive() acknowledges the message, so it does not return until the message is stored.
class Receiver {
 public:
  // What the other threads have to follow up.
  struct Arrivals {
    std::map<std::string, std::uint64_t> stored;  // Inputs, by platform.
    std::vector<AddressedReceipt> receipts;
    bool stopped_listening = false;            // It came before any of the next.
    std::map<std::string, Presence> presence;  // By platform.
    std::set<std::string> rebirth_topics;

    bool empty() const {
      return stored.empty() && receipts.empty() && !stopped_listening && presence.empty() &&
             rebirth_topics.empty();
    }
  };

  // `wake` is called when there are arrivals again, after take_arrivals() left none.
  Receiver(store::Store& store, SharedState& shared, std::function<void()> wake);

  void receive(std::string_view topic, std::string_view payload, bool retained);

  // The rest are for any thread.
  Arrivals take_arrivals();
  // Sparkplug's messages are not kept for a client that is away, so these bracket each connection.
  void note_connecting();
  void note_disconnected();
  // From now on a message that cannot be stored ends the process, unacknowledged.
  void stop_retrying() { stopping_ = true; }

 private:
  void follow_config();
  void pass_on(const SessionChanges& changes);
  Intake commit_until_done(const Decoded& decoded, std::string_view topic, Time now);
  Intake commit(const Decoded& decoded, std::string_view topic, Time now);
  void account(std::string_view topic, const Decoded& decoded, const Intake& intake);

  store::Store& store_;
  SharedState& shared_;
  const std::function<void()> wake_;
  std::shared_ptr<const Config> config_;
  std::optional<Decoder> decoder_;
  std::set<std::string> unknown_fields_;  // Each is logged once.
  std::atomic<bool> stopping_ = false;
  std::atomic<Time> listening_since_;

  Mutex arrivals_mutex_;
  Arrivals arrivals_ PATINA_GUARDED_BY(arrivals_mutex_);
};

}  // namespace patina
