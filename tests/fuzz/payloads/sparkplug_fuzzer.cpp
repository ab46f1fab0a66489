// A run of Sparkplug messages. Each is a byte that chooses its topic and how it arrives, a byte for
// its length, and its payload. A decoder that restarts before every message, from the state that
// was stored, must yield just what one that runs through does.

#include <array>
#include <cstdint>
#include <map>

#include <toml++/toml.h>

#include "core/config/sources.h"
#include "tests/fuzz/payloads/invariants.h"

namespace {

constexpr std::array<std::string_view, 8> kTopics = {
    "spBv1.0/g/NBIRTH/n",  "spBv1.0/g/NDATA/n",    "spBv1.0/g/NDEATH/n",   "spBv1.0/g/DBIRTH/n/a",
    "spBv1.0/g/DDATA/n/a", "spBv1.0/g/DDEATH/n/a", "spBv1.0/g/DBIRTH/n/b", "spBv1.0/g/DDATA/n/b"};
constexpr int kRetained = 8;
constexpr int kWithoutArrival = 16;
constexpr int kAfterReconnecting = 32;
constexpr std::size_t kEnoughInputs = 5000;  // A few bytes can stand for a week of held values.

patina::DecoderOptions sparkplug_options() {
  const toml::table config = toml::parse(R"(
    [[sources]]
    topic = "spBv1.0/g/#"
    format = "sparkplug"
    rebirth = true
    rh = "rh"
    temperature = { name = "t/c", unit = "F" }
    zra.1 = "z"
    growth.1 = "g")");
  return {.sources = patina::read_sources(*config.get("sources")), .max_payload_bytes = 1 << 16};
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const patina::DecoderOptions options = sparkplug_options();
  static patina::Decoder running(options);
  static patina::Decoder restarting(options);
  std::map<std::string, std::string> stored;
  running.restore(stored);

  std::string_view rest(reinterpret_cast<const char*>(data), size);
  patina::Time now(20'000 * patina::kDay);
  patina::Time listening_since = now;
  for (std::size_t inputs = 0; rest.size() >= 2 && inputs < kEnoughInputs; now += patina::kHour) {
    const auto choice = static_cast<unsigned char>(rest[0]);
    if ((choice & kAfterReconnecting) != 0) listening_since = now;
    patina::Message message{.topic = kTopics[choice % kTopics.size()],
                            .payload = rest.substr(2, static_cast<unsigned char>(rest[1])),
                            .retained = (choice & kRetained) != 0,
                            .listening_since = listening_since};
    if ((choice & kWithoutArrival) == 0) message.arrival = now;
    rest.remove_prefix(2 + message.payload.size());

    const patina::Decoded decoded = running.decode(message);
    restarting.restore(stored);
    const patina::Decoded again = restarting.decode(message);
    if (decoded.inputs != again.inputs || decoded.rejects != again.rejects ||
        decoded.sessions.state != again.sessions.state) {
      std::abort();
    }
    patina::test::check_decoded(decoded);
    for (const auto& [key, piece] : decoded.sessions.state) stored[key] = piece;
    inputs += decoded.inputs.size();
  }
  return 0;
}
