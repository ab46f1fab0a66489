#pragma once

#include <chrono>
#include <functional>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>

#include "core/base/time.h"

namespace patina {

// Calls back once, at the earliest time that it has been asked to.
class Timer {
 public:
  using Steady = std::chrono::steady_clock;

  Timer(boost::asio::io_context& loop, std::function<void()> action)
      : timer_(loop), action_(std::move(action)) {}

  void by(Steady::time_point time) {
    if (set_ && timer_.expiry() <= time) return;
    set_ = true;
    timer_.expires_at(time);
    timer_.async_wait([this](boost::system::error_code cancelled) {
      if (cancelled) return;
      set_ = false;
      action_();
    });
  }
  void within(Duration delay) { by(Steady::now() + delay); }

 private:
  boost::asio::steady_timer timer_;
  std::function<void()> action_;
  bool set_ = false;
};

}  // namespace patina
