#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <variant>

#include "core/base/batch_queue.h"
#include "core/domain/input.h"

namespace patina {

// A BatchQueue of inputs, so that reading and folding overlap.
class InputQueue {
 public:
  explicit InputQueue(InputSink sink) : sink_(std::move(sink)) {}

  void add(const Input& input) {
    if (std::holds_alternative<Reading>(input)) {
      readings_.add([&input](Input& old) { overwrite(old, input); });
    } else {  // A batch of scans could take a gigabyte, and only readings come in numbers.
      drain();
      sink_(input);
    }
  }
  void drain() { readings_.drain(); }

 private:
  static constexpr std::size_t kReadingsInBatch = 512;

  const InputSink sink_;
  BatchQueue<Input> readings_{kReadingsInBatch, std::cref(sink_)};
};

}  // namespace patina
