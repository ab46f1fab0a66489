// Loading a snapshot, whatever its bytes. The input is laid over a real one, so that mutations
// reach deep into it rather than stop at the version.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/base/error.h"
#include "core/engine/platform.h"
#include "core/engine/setup.h"

namespace {

using namespace patina;

const auto kSetup = std::make_shared<const Setup>(Setup::built_in(Profile::outdoor));

std::string real_snapshot() {
  Platform platform("dock", kSetup);
  for (int hour = 0; hour < 60; ++hour) {
    const Time time(20'000 * kDay + hour * kHour);
    const double wet = std::exp(-(hour % 24) / 4.0);
    platform.add(Reading{time, 40 + 55 * wet, 20, 900 * wet, {{"1", 2 * wet}}});
    if (hour % 24 != 0) continue;
    platform.add(Growth{time, "1", 1.0 + hour});
    platform.add(Survey{time, "1", 12, {11, 10.5, 11.2}});
    platform.add(Scan{time, "1", 2, 1, {0.1, std::nullopt}, {{"load", {1, 2}}}});
  }
  platform.settle();
  return *platform.snapshot();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string real = real_snapshot();
  if (size < 2) return 0;
  std::string bytes = real;
  bytes.replace((data[0] * 256U + data[1]) % real.size(), size - 2,
                reinterpret_cast<const char*>(data + 2), size - 2);

  Platform platform("dock", kSetup);
  try {
    platform.restore(bytes);
  } catch (const Error&) {
    return 0;
  }
  // Whatever loads must be a state that can be stored and loaded again.
  const std::string again = *platform.snapshot();
  platform.restore(again);
  if (platform.snapshot() != again) std::abort();
  return 0;
}
