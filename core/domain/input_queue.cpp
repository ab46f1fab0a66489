#include "core/domain/input_queue.h"

#include <span>
#include <utility>

namespace patina {
namespace {

// Enough to outweigh waking a thread, and few enough to stay in the cache.
constexpr std::size_t kInputsInBatch = 512;

}  // namespace

InputQueue::InputQueue(InputSink sink) : sink_(std::move(sink)) {}

InputQueue::~InputQueue() {
  const MutexLock lock(mutex_);
  stopping_ = true;
  moved_.notify_all();
}

void InputQueue::add(const Input& input) {
  // A batch of scans could take a gigabyte, and only readings come in numbers.
  if (!std::holds_alternative<Reading>(input)) {
    drain();
    return sink_(input);
  }
  std::vector<Input>& inputs = batches_[filling_].inputs;
  inputs.reserve(kInputsInBatch);
  if (filled_ == inputs.size()) inputs.emplace_back();
  overwrite(inputs[filled_++], input);
  if (filled_ < kInputsInBatch) return;
  send_batch();
  await_at_most(batches_.size() - 1);
}

void InputQueue::drain() {
  if (filled_ > 0) send_batch();
  await_at_most(0);
}

void InputQueue::send_batch() {
  batches_[filling_].size = std::exchange(filled_, 0);
  {
    const MutexLock lock(mutex_);
    filling_ = ++sent_ % batches_.size();
  }
  moved_.notify_all();
}

void InputQueue::await_at_most(std::size_t undelivered) {
  const MutexLock lock(mutex_);
  while (!failure_ && sent_ - delivered_ > undelivered) moved_.wait(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

const InputQueue::Batch* InputQueue::await_batch() {
  const MutexLock lock(mutex_);
  while (!stopping_ && !failure_ && delivered_ == sent_) moved_.wait(mutex_);
  return stopping_ || failure_ ? nullptr : &batches_[delivered_ % batches_.size()];
}

// Waking the reader costs this thread time, so that waits until half of the batches are free.
bool InputQueue::note_delivery(const std::exception_ptr& failure) {
  const MutexLock lock(mutex_);
  failure_ = failure;
  return sent_ - ++delivered_ <= batches_.size() / 2 || failure;
}

void InputQueue::deliver_batches() {
  while (const Batch* batch = await_batch()) {
    std::exception_ptr failure;
    try {
      for (const Input& input : std::span(batch->inputs).first(batch->size)) sink_(input);
    } catch (...) {
      failure = std::current_exception();
    }
    if (note_delivery(failure)) moved_.notify_all();
  }
}

}  // namespace patina
