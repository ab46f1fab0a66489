#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include <fmt/core.h>

namespace patina {

// Markup in which text stays text: tags can only come from a literal or from another Html, and
// every string that fills a {} is escaped. Put attributes in quotes.
class Html {
  template <class T>
  using Filling = std::conditional_t<std::is_arithmetic_v<T>, T, std::string>;

 public:
  Html() = default;
  template <class... Args>
  explicit Html(fmt::format_string<Filling<Args>...> markup, const Args&... args) {
    add(markup, args...);
  }

  template <class... Args>
  Html& add(fmt::format_string<Filling<Args>...> markup, const Args&... args) {
    markup_ += fmt::format(markup, fill(args)...);
    return *this;
  }
  Html& operator+=(const Html& other) {
    markup_ += other.markup_;
    return *this;
  }

  bool empty() const { return markup_.empty(); }
  const std::string& markup() const { return markup_; }

 private:
  static std::string fill(std::string_view text);
  static std::string fill(const Html& html) { return html.markup_; }
  template <class T>
    requires std::is_arithmetic_v<T>
  static T fill(T number) {
    return number;
  }

  std::string markup_;
};

}  // namespace patina
