#include "core/formats/payloads/lorawan.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace patina::payloads {
namespace {

// Pointers into one network server's uplinks.
struct UplinkForm {
  std::string_view mark;  // Every uplink has this.
  std::string_view port;
  std::string_view bytes;
  std::string_view decoded;
};

constexpr auto kUplinkForms = std::to_array<UplinkForm>({
    {"/uplink_message", "/uplink_message/f_port", "/uplink_message/frm_payload",
     "/uplink_message/decoded_payload"},            // The Things Stack
    {"/deviceInfo", "/fPort", "/data", "/object"},  // ChirpStack 4
    {"/devEUI", "/fPort", "/data", "/object"},      // ChirpStack 3
});

bool holds_nothing(Json message, std::string_view pointer) {
  const auto value = present(message.at_pointer(pointer));
  if (!value) return true;
  if (simdjson::dom::object fields; !value->get(fields)) return fields.size() == 0;
  return to_text(*value) == "";
}

}  // namespace

bool is_empty_uplink(Json message) {
  return std::ranges::any_of(kUplinkForms, [message](const UplinkForm& form) {
    if (!present(message.at_pointer(form.mark))) return false;
    // Port 0 carries only the network's own commands.
    const auto port = present(message.at_pointer(form.port));
    if (port && to_text(*port) == "0") return true;
    // A codec may make fields out of no bytes, so empty bytes settle it where they are given.
    const bool has_bytes_field = present(message.at_pointer(form.bytes)).has_value();
    return holds_nothing(message, has_bytes_field ? form.bytes : form.decoded);
  });
}

}  // namespace patina::payloads
