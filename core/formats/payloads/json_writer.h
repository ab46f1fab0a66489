#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.h"

namespace patina::payloads {

// Appends compact JSON, and places the commas.
class JsonWriter {
 public:
  void open(char bracket);
  void close(char bracket) { text_ += bracket; }
  void key(std::string_view name);

  void value(bool truth);
  void value(std::int64_t integer);
  void value(double number);          // The shortest text that reads back exactly.
  void value(std::string_view text);  // Bytes that are not UTF-8 become U+FFFD.
  void value(Time time);
  void value(const std::optional<double>& number);
  template <class T>
  void value(const std::vector<T>& list) {
    open('[');
    for (const T& element : list) value(element);
    close(']');
  }

  template <class T>
  void field(std::string_view name, const T& content) {
    key(name);
    value(content);
  }
  void field(std::string_view name, const std::optional<double>& number) {
    if (number) field(name, *number);
  }

  std::string take() { return std::move(text_); }

 private:
  void separate();
  void escape(std::string_view text);

  std::string text_;
};

}  // namespace patina::payloads
