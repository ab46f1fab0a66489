#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/input.h"
#include "core/domain/presence.h"
#include "core/domain/validation.h"
#include "core/formats/payloads/source.h"

namespace patina {

struct DecoderOptions {
  std::string prefix = "patina/v1";
  std::vector<Source> sources;
  int max_payload_bytes = 4 << 20;
  int max_depth = 32;
  bool accept_summaries = false;  // For exported files: no publisher may rewrite the past.
};

struct Message {
  std::string_view topic;
  std::string_view payload;
  std::optional<Time> arrival;  // Unknown for a capture without times.
  bool retained = false;
  std::optional<Zone> timezone;  // For a capture's times without an offset, on every topic.
  // When the receiver last connected. It may have missed messages before that.
  std::optional<Time> listening_since;
};

// What a Sparkplug message has changed, besides the inputs that it brought.
struct SessionChanges {
  std::map<std::string, std::string> state;  // Pieces to store with them. An empty one is gone.
  std::map<std::string, Presence> presence;  // By platform.
  std::string rebirth_topic;                 // Set if a rebirth is to be asked for.
};

// A bad value becomes a reject, and the good values around it still come through.
struct Decoded {
  std::vector<AddressedInput> inputs;
  std::vector<Reject> rejects;  // The first few.
  std::size_t rejected = 0;     // All of them.
  std::size_t skipped = 0;      // Retained with no time: every reconnect would give it a new one.
  std::vector<std::string> unknown_fields;  // The first few, of readings. They were passed over.
  std::optional<std::string> id;            // Set if the publisher wants a receipt,
  std::string receipt_platform;             // which goes to this platform's topic.
  SessionChanges sessions;
};

// Turns MQTT messages into inputs. It keeps its buffers, so each thread needs its own. It also
// follows Sparkplug sessions, so it must be given their messages in order.
class Decoder {
 public:
  explicit Decoder(DecoderOptions options);
  ~Decoder();

  // The filters to subscribe to.
  std::vector<std::string> subscriptions() const;
  // Goes on from the Sparkplug state that was stored. Gives the platforms that are dead.
  std::map<std::string, Presence> restore(const std::map<std::string, std::string>& state);
  // Bad input becomes a reject, and never an exception.
  Decoded decode(const Message& message);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace patina
