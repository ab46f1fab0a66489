// A topic, a newline and a payload: JSON, protobuf, SenML, or for one of the sources below.

#include <cstdint>

#include <toml++/toml.h>

#include "core/config/sources.h"
#include "tests/fuzz/payloads/invariants.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const toml::table kConfig = toml::parse(R"(sources = [
    { topic = "senml", format = "senml" },
    { topic = "named/{platform}", format = "senml", rh = "h", zra = "i", growth.1 = "g" },
    { topic = "bare/{platform}/p{panel}", zra = { pointer = "", unit = "nA" } },
    { topic = "list", each = "/l", platform = "/p", panel = "/q", time = "/t", zra = "/z/0" },
    { topic = "list", where = { "/k" = 1 }, platform = "/p", metal_loss = "/m", rh = "/h" }])");
  static patina::Decoder decoder({.prefix = "p",
                                  .sources = patina::read_sources(*kConfig.get("sources")),
                                  .accept_summaries = true});
  patina::test::decode_and_check(decoder, {reinterpret_cast<const char*>(data), size});
  return 0;
}
