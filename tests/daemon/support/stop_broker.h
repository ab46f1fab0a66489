#pragma once

#include <csignal>

#include "tests/support/process.h"

namespace patina::test {

// Mosquitto forgets a signal that comes just before its loop begins, so the signal is repeated.
inline void stop_broker(Process& broker) {
  eventually([&broker] {
    broker.signal(SIGTERM);
    return !broker.running();
  });
  broker.wait();
}

}  // namespace patina::test
