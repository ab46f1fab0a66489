#pragma once

// Other publishers' payloads, as a Source describes them.

#include <string_view>

#include "core/formats/payloads/collector.h"
#include "core/formats/payloads/source.h"

namespace simdjson::dom {
class element;
}

namespace patina::payloads {

// A decoder gives false if the payload was meant for the source, yet held nothing that it looks
// for.
bool decode_mapped(const Source& source, const TopicPattern::Captures& captures,
                   const simdjson::dom::element& root, Collector& out);
bool decode_senml(const Source& source, const TopicPattern::Captures& captures,
                  const simdjson::dom::element& root, Collector& out);

// Gathers the values of one platform at one moment into as few inputs as will hold them.
class Sample {
 public:
  // Checks and converts a number as it was sent. A reject names `field`.
  void set(const Measure& measure, std::string_view panel, double sent,
           const Conversion& conversion, const Field& field, Collector& out);
  bool empty() const { return reading_.empty() && measurements_.empty(); }
  void submit(std::string_view platform, const Moment& moment, Collector& out) &&;

 private:
  Reading reading_;
  std::vector<Input> measurements_;
};

}  // namespace patina::payloads
