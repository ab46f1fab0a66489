#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace patina {

// Writes Prometheus's text format. A family is begun, and then given all of its samples. Each name
// gets the prefix "patina_".
class Exposition {
 public:
  // A large fleet's text has megabytes, which growing would copy and hold twice.
  explicit Exposition(std::size_t expected_bytes) { text_.reserve(expected_bytes); }

  Exposition& counter(std::string_view name, std::string_view help);
  Exposition& gauge(std::string_view name, std::string_view help);
  Exposition& histogram(std::string_view name, std::string_view help);

  // An empty optional gives no sample. `labels` are made by label(), and joined by commas.
  template <class Number>
  void add(const Number& value, std::string_view labels = "", std::string_view suffix = "") {
    if constexpr (requires { value.has_value(); }) {
      if (value) add(*value, labels, suffix);
    } else {
      add_sample(static_cast<double>(value), labels, suffix);
    }
  }

  std::string take() { return std::move(text_); }

  static std::string label(std::string_view name, std::string_view value);

 private:
  Exposition& begin(std::string_view name, std::string_view type, std::string_view help);
  void add_sample(double value, std::string_view labels, std::string_view suffix);

  std::string text_;
  std::string name_;  // Of the family that is being written.
};

}  // namespace patina
