#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/input.h"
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
};

// Turns MQTT messages into inputs. It keeps its buffers, so each thread needs its own.
class Decoder {
 public:
  explicit Decoder(DecoderOptions options);
  ~Decoder();

  // The filters to subscribe to.
  std::vector<std::string> subscriptions() const;
  // Bad input becomes a reject, and never an exception.
  Decoded decode(const Message& message);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace patina
