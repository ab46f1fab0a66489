#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "core/base/time.h"
#include "core/formats/table/line_reader.h"
#include "core/formats/table/zone.h"

namespace simdjson::dom {
class parser;
}

namespace patina {

struct CapturedMessage {
  std::size_t line = 0;
  std::string topic;  // Empty for a line of JSON Lines that is only a payload.
  std::string payload;
  std::optional<Time> arrival;
  bool retained = false;
  std::string platform;  // If one of our own topics, or a field of a bare payload, gives it.
  std::string problem;   // Why it cannot be decoded, if that is already known.
};

// Splits a file into messages. Each is `topic payload` as mosquitto_sub -v prints it, perhaps after
// a time; or its JSON form, with "topic" and "payload"; or a JSON payload alone. Messages
// in their JSON form may also be the items of one array.
class CaptureReader {
 public:
  // Topics under the usual prefix, as in exports, are moved to `prefix`. `zone` is for
  // times of arrival that have no offset.
  CaptureReader(SharedFile file, const std::string& prefix, Zone zone = Zone());
  ~CaptureReader();

  std::optional<CapturedMessage> next();

 private:
  std::string take_entry();
  void split_array(CapturedMessage& message);
  void read_json(CapturedMessage& message);
  void read_topic(CapturedMessage& message) const;
  void read_own_topic(CapturedMessage& message) const;

  LineReader lines_;
  std::optional<Line> ahead_;
  std::deque<CapturedMessage> items_;  // What is left of an array.
  std::string inputs_;                 // "patina/v1/in/"
  Zone timezone_;
  std::unique_ptr<simdjson::dom::parser> parser_;
};

// Says whether most of the file's first lines are messages, rather than rows of a table.
bool is_capture(const SharedFile& file);

}  // namespace patina
