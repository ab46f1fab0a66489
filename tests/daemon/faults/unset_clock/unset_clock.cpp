// Preloaded into the daemon, this makes it a gateway that booted in 1970, for as long as the file
// that UNSET_CLOCK_WHILE names exists.

#include <chrono>
#include <cstdlib>
#include <ctime>

#include <unistd.h>

std::chrono::system_clock::time_point std::chrono::system_clock::now() noexcept {
  const char* flag = std::getenv("UNSET_CLOCK_WHILE");
  const bool unset = flag != nullptr && access(flag, F_OK) == 0;
  timespec time{};
  clock_gettime(unset ? CLOCK_MONOTONIC : CLOCK_REALTIME, &time);
  return time_point(seconds(time.tv_sec) + nanoseconds(time.tv_nsec));
}
