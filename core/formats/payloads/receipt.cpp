#include <simdjson.h>

#include "core/formats/payloads/encode.h"

namespace patina {

std::optional<Receipt> parse_receipt(std::string_view json) {
  simdjson::dom::parser parser;
  const simdjson::padded_string padded(json);
  const auto root = parser.parse(padded);
  Receipt receipt;
  std::string_view id;
  if (root["id"].get(id) || root["stored"].get(receipt.stored) ||
      root["repeated"].get(receipt.repeated) || root["rejected"].get(receipt.rejected)) {
    return std::nullopt;
  }
  receipt.id = id;
  return receipt;
}

}  // namespace patina
