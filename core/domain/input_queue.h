#pragma once

#include <array>
#include <cstddef>
#include <exception>
#include <thread>
#include <vector>

#include "core/base/mutex.h"
#include "core/domain/input.h"

namespace patina {

// Carries inputs, in order, to a sink on another thread, so that reading and folding overlap.
// Whatever the sink touches belongs to it until drain() returns. If it throws, it is given no more,
// and add() or drain() rethrows. Inputs that have not been drained may be dropped at the end.
class InputQueue {
 public:
  explicit InputQueue(InputSink sink);
  ~InputQueue();

  void add(const Input& input);
  void drain();

 private:
  // A batch's inputs are overwritten in place, so that they keep their memory.
  struct Batch {
    std::vector<Input> inputs;
    std::size_t size = 0;
  };

  void send_batch();
  void await_at_most(std::size_t undelivered);
  const Batch* await_batch();  // Returns null when no more are to be delivered.
  bool note_delivery(const std::exception_ptr& failure);  // Says whether to wake the reader.
  void deliver_batches();

  const InputSink sink_;
  std::array<Batch, 4> batches_;
  std::size_t filling_ = 0;  // The batch that is next to be sent.
  std::size_t filled_ = 0;   // The inputs in that batch.

  Mutex mutex_;
  ConditionVariable moved_;
  std::size_t sent_ PATINA_GUARDED_BY(mutex_) = 0;
  std::size_t delivered_ PATINA_GUARDED_BY(mutex_) = 0;
  bool stopping_ PATINA_GUARDED_BY(mutex_) = false;
  std::exception_ptr failure_ PATINA_GUARDED_BY(mutex_);
  std::jthread thread_{[this] { deliver_batches(); }};
};

}  // namespace patina
