#pragma once

#include <string>
#include <string_view>

#include "core/config/load.h"
#include "tests/core/formats/payloads/decoding.h"
#include "tests/support/files.h"

namespace patina::test {

inline DecoderOptions example(const std::string& name) {
  return load_config({.file = source_path("deploy/sources/" + name + ".toml")}).decoder;
}

inline DecoderOptions source(const std::string& keys) {
  const Scratch scratch;
  return load_config({.file = scratch.write("patina.toml", "[[sources]]\n" + keys)}).decoder;
}

inline Decoded through(const DecoderOptions& options, std::string_view topic,
                       std::string_view payload) {
  return Decoder(options).decode({topic, payload, kArrived});
}

inline Reading current_at(Time time, const std::string& panel, double microamps) {
  return {.time = time, .zra = {{panel, microamps}}};
}

}  // namespace patina::test
