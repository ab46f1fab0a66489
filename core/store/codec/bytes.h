#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace patina::store {

// Whole numbers are varints. So are the short decimals that sensors send, which takes them three
// bytes or so rather than eight; every double comes back exactly, but for the sign of zero.
class ByteWriter {
 public:
  explicit ByteWriter(std::string& bytes) : bytes_(bytes) {}

  void count(std::uint64_t value);
  void integer(std::int64_t value);
  void number(double value);
  void text(std::string_view value);

 private:
  std::string& bytes_;
};

// Each method throws an Error if the bytes are malformed.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t count();
  std::uint64_t count_below(std::uint64_t bound);
  std::size_t length() { return count_below(rest_.size()); }  // Of things that take a byte or more.
  std::int64_t integer();
  double number();
  std::string_view text() { return take(count()); }
  bool at_end() const { return rest_.empty(); }

 private:
  std::string_view take(std::uint64_t size);

  std::string_view rest_;
};

}  // namespace patina::store
