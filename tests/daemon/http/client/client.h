#pragma once

// A bare client for a site on loopback. It can send anything, or nothing, at any pace.

#include <string>
#include <string_view>

namespace patina::test {

struct HttpReply {
  int status = 0;  // Zero if the connection ended without an answer.
  std::string header;
  std::string body;
};

class HttpConnection {
 public:
  explicit HttpConnection(const std::string& address);  // "http://127.0.0.1:9473/"
  HttpConnection(const HttpConnection&) = delete;
  HttpConnection& operator=(const HttpConnection&) = delete;
  ~HttpConnection();

  bool send(std::string_view bytes) const;
  void ask(std::string_view target) const;  // A GET, after which the site is to close.
  HttpReply read_to_end() const;

 private:
  int socket_;
};

HttpReply fetch(const std::string& address, std::string_view target);

}  // namespace patina::test
