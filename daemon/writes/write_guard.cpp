#include "daemon/writes/write_guard.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "core/base/endpoint.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "daemon/writes/token.h"

namespace patina {
namespace {

constexpr Duration kWriteInterval = kSecond;
// This bounds the memory, and the rate of guesses from one who has many addresses.
constexpr std::size_t kMostClients = 256;

// A browser says whose page is asking. Sec-Fetch-Site holds even behind a proxy that changes the
// Host header, but is sent only over TLS and to loopback. Programs send neither header.
bool is_same_origin(const HttpPost& post) {
  if (!post.fetch_site.empty()) return post.fetch_site == "same-origin";
  const std::string origin = to_lower(post.origin);
  const std::string host = to_lower(post.host);
  return origin.empty() || origin == "http://" + host || origin == "https://" + host;
}

std::string_view bearer_of(std::string_view authorization) {
  constexpr std::string_view kScheme = "bearer ";
  if (to_lower(authorization.substr(0, kScheme.size())) != kScheme) return {};
  return trim(authorization.substr(kScheme.size()));
}

}  // namespace

WriteGuard::WriteGuard(Options options) : options_(std::move(options)) {}

// The origin is judged before the rate, so that a foreign page cannot use up its visitor's turns.
std::optional<Response> WriteGuard::refusal(const HttpPost& post, Steady::time_point now) {
  if (!is_own_host(post.host)) {
    return Response{403, fmt::format("To write under the name \"{}\", add it to http.hosts.\n",
                                     printable(host_of(post.host)))};
  }
  if (!is_same_origin(post)) return Response{403, "Pages of other sites cannot write here.\n"};
  if (!take_turn(post.client, now)) {
    return Response{.status = 429,
                    .body = "There have been too many writes. Try again in a moment.\n",
                    .headers = {{"Retry-After", "1"}}};
  }
  return token_refusal(post);
}

// With no http.hosts, any name may read, but only this machine's own may write.
bool WriteGuard::is_own_host(const std::string& header) const {
  const std::string host = host_of(header);
  return is_address(host) || host == "localhost" || std::ranges::count(options_.hosts, host) > 0;
}

bool WriteGuard::take_turn(const std::string& client, Steady::time_point now) {
  std::erase_if(rested_at_, [now](const auto& entry) { return entry.second <= now; });
  if (rested_at_.size() == kMostClients && !rested_at_.contains(client)) return false;
  Steady::time_point& rested_at = rested_at_.try_emplace(client, now).first->second;
  if (rested_at + kWriteInterval > now + kBurst * kWriteInterval) return false;
  rested_at += kWriteInterval;
  return true;
}

std::optional<Response> WriteGuard::token_refusal(const HttpPost& post) const {
  const std::string_view given = bearer_of(post.authorization);
  try {
    if (is_token(given, options_.token())) return std::nullopt;
  } catch (const Error& error) {
    options_.warn(fmt::format("writes are refused: {}", error.what()));
    return Response{503, "The gateway cannot read its token. Its log says why.\n"};
  }
  if (!given.empty()) options_.warn("a write with a wrong token came from " + post.client);
  return Response{.status = 401,
                  .body = given.empty() ? "Writing needs the gateway's token.\n"
                                        : "That is not the gateway's token.\n",
                  .headers = {{"WWW-Authenticate", "Bearer"}}};
}

}  // namespace patina
