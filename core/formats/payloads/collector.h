#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/formats/payloads/decoder.h"

namespace patina::payloads {

// The place of a value in an input: "rh", "zra.2", "values[17]". Spelt out only for a reject.
struct Field {
  std::string_view name;
  std::string_view key;
  std::optional<std::size_t> index;

  Field at(std::size_t position) const { return {name, key, position}; }
};

// A Moment says when an input was measured: at a time of its own, or relative to its arrival.
struct Moment {
  std::optional<Time> own;
  Duration after_arrival{};
};

// Gathers what one message yields. Each format only reads values; the rules that all share, on
// ranges, names and missing times, are applied here.
class Collector {
 public:
  explicit Collector(const Message& message) : message_(message) {}

  const Message& message() const { return message_; }

  // Later calls concern this element of a batch, or the whole message if there is none.
  void enter(std::optional<std::size_t> item);
  void reserve(std::size_t inputs);

  // Keeps what is right in `input`, and rejects the rest.
  void add(std::string_view platform, Input&& input, const Moment& moment);
  void note_unknown_field(std::string_view name);
  void ask_for_receipt(std::string_view platform, std::string_view id);
  SessionChanges& session_changes() { return decoded_.sessions; }

  void reject(Reject::Reason reason, const Field& field, std::string cause);
  // Each check rejects the field if need be, and says whether it passed.
  bool check_value(const Field& field, std::optional<std::string> cause);
  bool check_name(const Field& field, std::string_view name);
  bool require(const Field& field, bool present);
  // Rejects the current item, unless another reject already says why it has yielded nothing.
  void reject_as_empty(std::string_view cause);

  Decoded take() { return std::move(decoded_); }

 private:
  std::string spell(const Field& field) const;

  const Message& message_;
  Decoded decoded_;
  std::optional<std::size_t> item_;
  std::size_t rejected_before_item_ = 0;
};

}  // namespace patina::payloads
