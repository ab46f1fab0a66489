#pragma once

#include <exception>
#include <functional>

#include "daemon/work_queue.h"

namespace patina {

// Calls `serve`, which runs one connection, again and again until it returns or the queue is
// stopped. `on_failure` is given what it threw, and gives the pause before the next attempt.
void keep_connected(WorkQueue& queue, const std::function<void()>& serve,
                    const std::function<Duration(const std::exception&)>& on_failure);

}  // namespace patina
