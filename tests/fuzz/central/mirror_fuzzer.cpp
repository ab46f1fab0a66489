// Whatever the sites publish, every page of the central site can be made. Each line of the input is
// a topic, a space and a payload.

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "core/base/text.h"
#include "daemon/central/central_site.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  SiteMirror mirror({.prefix = "p", .silent_after = kHour});
  mirror.note_connected();
  const std::string text(data, data + size);
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t space = line.find(' ');
    if (space != std::string_view::npos) mirror.take(line.substr(0, space), line.substr(space + 1));
  }
  for (const HttpRoute& route : central_routes(mirror, [] { return Time(20'100 * kDay); })) {
    if (route.answer(Query()).status != 200) std::abort();
  }
  return 0;
}
