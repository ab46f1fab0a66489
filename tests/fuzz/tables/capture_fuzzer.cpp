// Any bytes as the rest of a capture.

#include "tests/fuzz/tables/read_as_log.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string capture;
  for (int line = 0; line < 6; ++line) capture += "patina/v1/out/a/status {}\n";
  patina::fuzz::read_as_log(capture.append(patina::fuzz::as_text(data, size)));
  return 0;
}
