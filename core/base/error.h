#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <system_error>

#include <fmt/core.h>

namespace patina {

// A failure that the user can mend. Its text names the cause and is shown as it is.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

// A command line that cannot be right, whatever the files hold.
class UsageError : public Error {
 public:
  using Error::Error;
};

// errno, in words.
inline std::string system_cause(int number = errno) {
  return std::generic_category().message(number);
}

}  // namespace patina
