#include "core/store/codec/bytes.h"

#include <array>
#include <cmath>
#include <cstring>

#include "core/base/error.h"

namespace patina::store {
namespace {

// A number is its digits, shifted past three bits that say how many of them follow the point.
constexpr std::array<double, 7> kPowersOfTen = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
constexpr std::uint64_t kRawDouble = 7;
constexpr double kMostDigits = 1e13;

std::uint64_t zigzag(std::int64_t value) {
  return static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63);
}

std::int64_t unzigzag(std::uint64_t value) {
  return static_cast<std::int64_t>(value >> 1) ^ -static_cast<std::int64_t>(value & 1);
}

}  // namespace

void ByteWriter::count(std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
  bytes_ += static_cast<char>(value);
}

void ByteWriter::integer(std::int64_t value) {
  count(zigzag(value));
}

void ByteWriter::number(double value) {
  for (std::size_t decimals = 0; decimals < kPowersOfTen.size(); ++decimals) {
    const double digits = std::rint(value * kPowersOfTen[decimals]);
    if (std::abs(digits) < kMostDigits && digits / kPowersOfTen[decimals] == value) {
      return count(zigzag(static_cast<std::int64_t>(digits)) << 3 | decimals);
    }
  }
  count(kRawDouble);
  bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void ByteWriter::text(std::string_view value) {
  count(value.size());
  bytes_ += value;
}

std::uint64_t ByteReader::count() {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const auto byte = static_cast<std::uint64_t>(static_cast<unsigned char>(take(1).front()));
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  throw Error("a number is too long");
}

std::uint64_t ByteReader::count_below(std::uint64_t bound) {
  const std::uint64_t value = count();
  if (value >= bound) throw Error("a number is out of range");
  return value;
}

std::int64_t ByteReader::integer() {
  return unzigzag(count());
}

double ByteReader::number() {
  const std::uint64_t packed = count();
  if ((packed & 7) != kRawDouble) {
    return static_cast<double>(unzigzag(packed >> 3)) / kPowersOfTen[packed & 7];
  }
  double value = 0;
  std::memcpy(&value, take(sizeof value).data(), sizeof value);
  if (!std::isfinite(value)) throw Error("a number is not finite");
  return value;
}

std::string_view ByteReader::take(std::uint64_t size) {
  if (size > rest_.size()) throw Error("it is cut short");
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return taken;
}

}  // namespace patina::store
