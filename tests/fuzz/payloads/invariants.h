#pragma once

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "core/base/text.h"
#include "core/formats/payloads/decoder.h"
#include "core/formats/payloads/encode.h"
#include "core/formats/payloads/topics.h"

namespace patina::test {

// Takes the text up to `separator` off the front of `rest`.
inline std::string_view cut_at(std::string_view& rest, std::string_view separator) {
  const std::string_view head = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(rest.size(), head.size() + separator.size()));
  return head;
}

// Whatever is accepted must be fit to publish again and come back the same, and whatever is
// rejected must be fit for a log.
inline void check_decoded(const Decoded& decoded) {
  static Decoder native({.accept_summaries = true});
  for (const AddressedInput& first : decoded.inputs) {
    const Decoded again = native.decode(
        {Topics("patina/v1").input(first.platform, first.input), to_json(first.input)});
    if (again.rejected > 0 || again.inputs.size() != 1) std::abort();
    if (again.inputs[0].input != first.input) std::abort();
  }
  for (const Reject& reject : decoded.rejects) {
    const std::string line = reject.message() + reject.excerpt;
    if (printable(line, line.size()) != line) std::abort();
  }
  if (decoded.id && (!is_utf8(*decoded.id) || check_name(decoded.receipt_platform))) std::abort();
}

// `text` is a topic, a newline and a payload.
inline void decode_and_check(Decoder& decoder, std::string_view text) {
  const std::string_view topic = cut_at(text, "\n");
  check_decoded(decoder.decode({topic, text, Time(20'000 * kDay)}));
}

}  // namespace patina::test
