#pragma once

#include <string>

#include "core/base/error.h"

namespace patina::test {

// The text of the Error that `action` throws.
template <class Action>
std::string error_from(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace patina::test
