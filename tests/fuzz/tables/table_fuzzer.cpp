// Any bytes as a log, and as a panels file.

#include "core/formats/logs/panels_file.h"
#include "tests/fuzz/tables/read_as_log.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  const std::string_view bytes = fuzz::as_text(data, size);
  fuzz::read_as_log(bytes);
  try {
    for (const PanelEntry& entry :
         read_panels_file(fuzz::file_holding(bytes), {}, FailureTimes::read).panels) {
      fuzz::insist(!check_name(entry.platform) && !check_name(entry.panel));
    }
  } catch (const Error& error) {
    fuzz::insist(*error.what() != '\0');
  }
  return 0;
}
