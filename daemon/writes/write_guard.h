#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "daemon/http/server.h"

namespace patina {

// Decides whether a request may write. One thread at a time may use it.
class WriteGuard {
 public:
  using Steady = std::chrono::steady_clock;
  struct Options {
    std::vector<std::string> hosts;      // As in http.hosts.
    std::function<std::string()> token;  // It is asked at each write, and may throw an Error.
    std::function<void(const std::string& sentence)> warn;
  };

  // A client may try this many writes at once, and then one each second. That is more than a person
  // can enter, and too few to guess a token.
  static constexpr int kBurst = 30;

  explicit WriteGuard(Options options);

  // Gives the answer for a request that must be refused.
  std::optional<Response> refusal(const HttpPost& post, Steady::time_point now);

 private:
  bool is_own_host(const std::string& header) const;
  bool take_turn(const std::string& client, Steady::time_point now);
  std::optional<Response> token_refusal(const HttpPost& post) const;

  Options options_;
  // For each client, the time at which it will have its whole burst again.
  std::map<std::string, Steady::time_point> rested_at_;
};

}  // namespace patina
