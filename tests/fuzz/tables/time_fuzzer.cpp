// Each line as a cell of a column of times, in a zone whose clocks change.

#include "core/base/text.h"
#include "core/formats/table/stamp.h"
#include "tests/fuzz/tables/read_as_log.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  std::string log = "rh\ttime\n";
  for (const std::string_view cell : split(fuzz::as_text(data, size), '\n')) {
    log.append("50\t").append(cell).append("\n");
    // The general parser and the one for RFC 3339 must agree wherever both have an answer.
    const auto stamp = parse_stamp(cell);
    const auto time = parse_time(cell);
    if (!stamp || !time) continue;
    const ClockTime clock = stamp->clock.value_or(ClockTime{});
    fuzz::insist(*stamp->dates[0] + clock.since_midnight - clock.offset.value_or(Duration()) ==
                 *time);
  }
  fuzz::read_as_log(log, {.table = {.timezone = "Europe/Rome"}});
  return 0;
}
