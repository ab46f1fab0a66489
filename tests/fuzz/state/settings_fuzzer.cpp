// Configurations, and the times and durations in them: an Error is the only way out.

#include <cstdint>
#include <cstdlib>

#include "core/base/error.h"
#include "core/config/config.h"
#include "core/config/document.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  const std::string text(reinterpret_cast<const char*>(data), size);
  if (const auto time = parse_time(text); time && parse_time(format_time(*time)) != time)
    std::abort();
  if (const auto span = parse_duration(text); span && !parse_duration(format_duration(*span)))
    std::abort();
  try {
    // Not load_config(), which would open the files that the text names.
    Config config;
    Keys keys;
    declare_keys(keys, config);
    apply_choices(parse_config(text, "patina.toml").choices, keys);
    validate(config.setup.settings);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
