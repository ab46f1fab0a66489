// The bytes of a stored input: whatever decodes must come back the same through the encoder.

#include <cstdint>
#include <cstdlib>

#include "core/base/error.h"
#include "core/store/codec/codec.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  const std::vector<std::string> panels = {"1", "2", "3"};
  const Time time(20'000 * kDay);
  Input input;
  try {
    store::decode(time, {reinterpret_cast<const char*>(data), size}, panels, input);
  } catch (const Error&) {
    return 0;
  }
  std::string first;
  std::string second;
  store::encode(input, panels, first);
  store::decode(time, first, panels, input);
  store::encode(input, panels, second);
  if (first != second) std::abort();
  return 0;
}
