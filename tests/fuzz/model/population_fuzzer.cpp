// Any text is either refused with an Error, or is a population that is written and read back whole.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "core/base/error.h"
#include "core/config/population_file.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace patina;
  Population population;
  try {
    population = parse_population(std::string(data, data + size), "population");
  } catch (const Error&) {
    return 0;
  }
  const std::string written = format_population(population);
  if (format_population(parse_population(written, "written")) != written) std::abort();
  return 0;
}
