#pragma once

// The bytes of a stored input; docs/storage.md gives the format, which never changes. Equal inputs
// have equal bytes, which is how a repeat is known.

#include <span>
#include <string>
#include <string_view>

#include "core/domain/input.h"

namespace patina::store {

// A panel is stored as its place in `panels`, which must hold every one that the input names.
void encode(const Input& input, std::span<const std::string> panels, std::string& body);

// Reuses the memory of `input`. Throws an Error if the bytes are malformed.
void decode(Time time, std::string_view body, std::span<const std::string> panels, Input& input);

}  // namespace patina::store
