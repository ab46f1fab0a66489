#pragma once

#include <future>
#include <span>
#include <utility>
#include <vector>

#include "core/domain/input.h"

namespace patina::cli {

// Passes inputs on, in order, from another thread, so that one core can fold while another reads.
class BackgroundSink {
 public:
  explicit BackgroundSink(InputSink sink) : sink_(std::move(sink)) {}

  void add(const Input& input) {
    filling_[filled_++] = input;
    if (filled_ == kBatch) hand_over();
  }

  // Returns once the sink has had them all. Like add(), it throws what the sink threw.
  void drain() {
    hand_over();
    passing_on_.get();
  }

 private:
  static constexpr std::size_t kBatch = 4096;  // Enough work to make a thread's start negligible.

  void hand_over() {
    if (passing_on_.valid()) passing_on_.get();
    filling_.swap(handed_over_);
    const auto batch = std::span(handed_over_).first(std::exchange(filled_, 0));
    passing_on_ = std::async(std::launch::async, [this, batch] {
      for (const Input& input : batch) sink_(input);
    });
  }

  InputSink sink_;
  std::vector<Input> filling_ = std::vector<Input>(kBatch);
  std::vector<Input> handed_over_ = std::vector<Input>(kBatch);
  std::size_t filled_ = 0;
  std::future<void> passing_on_;  // Last, so that it is waited for before the batches go.
};

}  // namespace patina::cli
