#pragma once

#include <array>
#include <cstddef>
#include <exception>
#include <functional>
#include <span>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/mutex.h"

namespace patina {

// Carries items, in order, to a sink on another thread, so that making and using them overlap.
// Whatever the sink touches belongs to it until drain() returns. If it throws, it is given no more,
// and add() or drain() rethrows. Items that have not been drained may be dropped at the end.
template <class Item>
class BatchQueue {
 public:
  // A batch should take long enough to outweigh waking a thread, and still fit in the cache.
  BatchQueue(std::size_t batch_size, std::function<void(const Item&)> sink)
      : batch_size_(batch_size), sink_(std::move(sink)) {}
  ~BatchQueue() {
    const MutexLock lock(mutex_);
    stopping_ = true;
    moved_.notify_all();
  }

  // `fill` is given an old item to overwrite, so that items keep their memory.
  template <class Fill>
  void add(const Fill& fill) {
    std::vector<Item>& items = batches_[filling_].items;
    items.reserve(batch_size_);
    if (filled_ == items.size()) items.emplace_back();
    fill(items[filled_]);
    if (++filled_ < batch_size_) return;
    send_batch();
    await_at_most(kBatches - 1);
  }

  void drain() {
    if (filled_ > 0) send_batch();
    await_at_most(0);
  }

 private:
  static constexpr std::size_t kBatches = 4;

  struct Batch {
    std::vector<Item> items;
    std::size_t size = 0;
  };

  void send_batch() {
    batches_[filling_].size = std::exchange(filled_, 0);
    {
      const MutexLock lock(mutex_);
      filling_ = ++sent_ % kBatches;
    }
    moved_.notify_all();
  }

  void await_at_most(std::size_t undelivered) {
    const MutexLock lock(mutex_);
    while (!failure_ && sent_ - delivered_ > undelivered) moved_.wait(mutex_);
    if (failure_) std::rethrow_exception(failure_);
  }

  // Returns null when no more are to be delivered.
  const Batch* await_batch() {
    const MutexLock lock(mutex_);
    while (!stopping_ && !failure_ && delivered_ == sent_) moved_.wait(mutex_);
    return stopping_ || failure_ ? nullptr : &batches_[delivered_ % kBatches];
  }

  // Says whether to wake the sender. That takes time, so it waits until half the batches are free.
  bool note_delivery(const std::exception_ptr& failure) {
    const MutexLock lock(mutex_);
    failure_ = failure;
    ++delivered_;
    return failure || sent_ - delivered_ <= kBatches / 2;
  }

  void deliver_batches() {
    while (const Batch* batch = await_batch()) {
      std::exception_ptr failure;
      try {
        for (const Item& item : std::span(batch->items).first(batch->size)) sink_(item);
      } catch (...) {
        failure = std::current_exception();
      }
      if (note_delivery(failure)) moved_.notify_all();
    }
  }

  const std::size_t batch_size_;
  const std::function<void(const Item&)> sink_;
  std::array<Batch, kBatches> batches_;
  std::size_t filling_ = 0;  // The batch that is next to be sent.
  std::size_t filled_ = 0;   // The items in that batch.

  Mutex mutex_;
  ConditionVariable moved_;
  std::size_t sent_ PATINA_GUARDED_BY(mutex_) = 0;
  std::size_t delivered_ PATINA_GUARDED_BY(mutex_) = 0;
  bool stopping_ PATINA_GUARDED_BY(mutex_) = false;
  std::exception_ptr failure_ PATINA_GUARDED_BY(mutex_);
  std::jthread thread_{[this] { deliver_batches(); }};
};

}  // namespace patina
