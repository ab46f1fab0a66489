// Lines of "key=value" for one source, an empty line, and then a message for it. The table is
// built directly, so that the time goes into our own code and not into the TOML parser.

#include <cstdint>

#include <toml++/toml.h>

#include "core/base/error.h"
#include "core/config/sources.h"
#include "tests/fuzz/payloads/invariants.h"

namespace {

void assign(toml::table& root, std::string_view key, std::string_view value) {
  toml::table* table = &root;
  for (int depth = 0; depth < 3 && key.find('.') != key.npos; ++depth) {
    table = table->emplace<toml::table>(patina::test::cut_at(key, ".")).first->second.as_table();
    if (table == nullptr) return;
  }
  if (const auto number = patina::parse_number(value)) {
    table->insert(key, *number);
  } else {
    table->insert(key, value);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view text(reinterpret_cast<const char*>(data), size);
  toml::table source;
  for (std::string_view line : patina::split(patina::test::cut_at(text, "\n\n"), '\n')) {
    const std::string_view key = patina::test::cut_at(line, "=");
    assign(source, key, line);
  }
  toml::array tables;
  tables.push_back(std::move(source));

  patina::DecoderOptions options;
  try {
    options.sources = patina::read_sources(tables);
  } catch (const patina::Error&) {
    return 0;
  }
  patina::Decoder decoder(std::move(options));
  patina::test::decode_and_check(decoder, text);
  return 0;
}
