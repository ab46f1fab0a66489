#include "core/mqtt/reason_codes.h"

#include <algorithm>
#include <array>
#include <string_view>

#include <fmt/core.h>

namespace patina::mqtt {
namespace {

struct Reason {
  int code;
  std::string_view words;
};

// The codes are from section 2.4 of MQTT 5, and the first three from section 3.2.2.3 of 3.1.1.
constexpr auto kReasons = std::to_array<Reason>({
    {0x01, "it does not support this version of MQTT: change mqtt.version"},
    {0x02, "it does not accept the client id, or mqtt.keep_alive is longer than it allows"},
    {0x03, "it is not available at the moment"},
    {0x80, "it gave no reason: check its log and its access rules"},
    {0x81, "it reported a malformed packet"},
    {0x82, "it reported a protocol error"},
    {0x83, "it does not accept this, for a reason of its own: check its log"},
    {0x84, "it does not support this version of MQTT: change mqtt.version"},
    {0x85, "it does not accept the client id: change mqtt.client_id"},
    {0x87, "not authorised: check the broker's access rules"},
    {0x88, "it is not available at the moment"},
    {0x89, "it is busy"},
    {0x8a, "it has banned this client"},
    {0x8b, "it is shutting down"},
    {0x8c, "it requires another authentication method"},
    {0x8d, "it received nothing within the keep-alive interval"},
    {0x8e, "another client connected with the same client id"},
    {0x8f, "it does not accept the topic filter"},
    {0x90, "it does not accept the topic"},
    {0x91, "the packet identifier is in use"},
    {0x93, "too many messages were unacknowledged"},
    {0x95, "the packet is larger than it allows"},
    {0x96, "messages came faster than it allows"},
    {0x97, "a quota has been exceeded"},
    {0x98, "an administrator ended the connection"},
    {0x99, "it does not accept the payload's format"},
    {0x9a, "it does not retain messages"},
    {0x9b, "it does not support QoS 1"},
    {0x9c, "it asks clients to use another server for now"},
    {0x9d, "it has moved to another server: change mqtt.broker"},
    {0x9e, "it does not support shared subscriptions"},
    {0x9f, "connections came faster than it allows"},
    {0xa0, "the connection lasted as long as it allows"},
    {0xa2, "it does not support wildcards in subscriptions"},
});

// A wrong login, or one without the right to connect: two codes of 3.1.1, and the same two of 5.
constexpr std::array kLoginCodes = {0x04, 0x05, 0x86, 0x87};

}  // namespace

std::string explain_reason(int code) {
  const auto* reason = std::ranges::find(kReasons, code, &Reason::code);
  return reason != kReasons.end() ? std::string(reason->words)
                                  : fmt::format("it gave the reason code {:#04x}", code);
}

std::string explain_refused_connection(int code) {
  return std::ranges::count(kLoginCodes, code) > 0
             ? "not authorised: check mqtt.username and the password"
             : explain_reason(code);
}

}  // namespace patina::mqtt
