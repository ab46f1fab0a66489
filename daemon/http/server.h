#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/base/time.h"
#include "daemon/http/query.h"

namespace patina {

struct Response {
  unsigned status = 200;
  std::string body;
  std::string type = "text/plain; charset=utf-8";
  std::vector<std::pair<std::string, std::string>> headers;  // Besides those that every answer has.
};

struct HttpRoute {
  // Each lane is a thread, so no answer waits for one of a slower lane.
  enum class Lane : std::uint8_t {
    instant,  // On the network's thread, and even past the connection limit.
    quick,
    slow,
  };

  std::string path;
  Lane lane = Lane::quick;
  std::function<Response(const Query&)> answer;  // What it throws is a 500 with the cause.
};

// A POST request, with its whole body. A header that it lacks is empty.
struct HttpPost {
  std::string client;  // The peer's address.
  std::string host;
  std::string origin;
  std::string fetch_site;  // Sec-Fetch-Site.
  std::string authorization;
  std::string content_type;
  std::string body;
};

// These are answered one at a time, on a thread of their own, since they may wait for the disk.
struct PostRoute {
  std::string path;
  std::function<Response(const HttpPost&)> answer;  // What it throws is a 500 with the cause.
};

// Answers requests on its own threads until it is destroyed. It sleeps while no one asks.
class Server {
 public:
  struct Options {
    std::string listen;  // ADDRESS:PORT; port 0 for any.
    int max_connections = 64;
    Duration request_timeout = 10 * kSecond;  // For a whole request, however slowly it trickles in.
    Duration response_timeout = kMinute;
    // If there are any, the only names that are answered to, besides addresses. In lower case.
    std::vector<std::string> hosts;
    // With no `hosts`, this is told once of a request for a name that is not this machine's.
    std::function<void(const std::string& sentence)> warn;
  };

  // Throws an Error if it cannot listen. With no `posts`, it never reads a request's body.
  Server(const Options& options, std::vector<HttpRoute> routes, std::vector<PostRoute> posts = {});
  ~Server();

  std::string address() const;  // "http://127.0.0.1:9473/"

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace patina
