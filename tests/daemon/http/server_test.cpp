#include "daemon/http/server.h"

#include <deque>
#include <future>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/error.h"
#include "tests/daemon/http/client/client.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

using ::testing::HasSubstr;

constexpr std::size_t kLargeBody = std::size_t{32} << 20;  // More than the kernel will buffer.

std::vector<HttpRoute> plain_routes() {
  using enum HttpRoute::Lane;
  return {
      {"/health", instant,
       [](const Query&) {
         return Response{200, "ok"};
       }},
      {"/echo", quick,
       [](const Query& query) {
         return Response{200, query.get("text")};
       }},
      {"/large", quick,
       [](const Query&) {
         return Response{200, std::string(kLargeBody, 'x')};
       }},
      {"/broken", slow, [](const Query&) -> Response { throw Error("the disk is gone"); }},
  };
}

HttpReply answer_to(const Server& server, std::string_view request) {
  const HttpConnection connection(server.address());
  connection.send(request);
  return connection.read_to_end();
}

RC_GTEST_PROP(Query, AnyTextSurvivesAnAddress, (const std::string& text)) {
  const std::string address = Query().with("a", text).with("b", "&a=1").text();
  RC_ASSERT(Query(address.substr(1)).get("a") == text);
  RC_ASSERT(address.find_first_of("<>'\" #") == std::string::npos);
}

TEST(Query, ABadEscapeStaysAsItIs) {
  EXPECT_EQ(Query("x&q=50%+%zz%-1%4&r=").get("q"), "50% %zz%-1%4");
}

TEST(Server, AnswersSeveralRequestsOnOneConnection) {
  const Server server({"127.0.0.1:0"}, plain_routes());
  const HttpReply reply = answer_to(server,
                                    "GET /echo?text=one HTTP/1.1\r\n\r\n"
                                    "HEAD /echo?text=four HTTP/1.1\r\nConnection: close\r\n\r\n");
  EXPECT_THAT(reply.header, HasSubstr("Content-Security-Policy: default-src 'none'"));
  EXPECT_THAT(reply.header, HasSubstr("nosniff"));
  EXPECT_THAT(reply.body, ::testing::StartsWith("oneHTTP/1.1 200"));
  EXPECT_THAT(reply.body, ::testing::EndsWith("Content-Length: 4\r\n\r\n"));
}

TEST(Server, SaysWhatIsWrongWithARequest) {
  const Server server({"127.0.0.1:0"}, plain_routes());
  EXPECT_EQ(fetch(server.address(), "/../page.css").status, 404);
  EXPECT_EQ(answer_to(server, "POST /echo HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}").status, 405);
  EXPECT_EQ(answer_to(server, "PUT / HTTP/1.1\r\nContent-Length: 99999999\r\n\r\n").status, 405);
  EXPECT_EQ(answer_to(server, "\x16\x03\x01 hello\r\n\r\n").status, 400);
  EXPECT_EQ(fetch(server.address(), "/echo?text=" + std::string(20'000, 'x')).status, 431);

  const HttpReply broken = fetch(server.address(), "/broken");
  EXPECT_EQ(broken.status, 500);
  EXPECT_THAT(broken.body, HasSubstr("the disk is gone"));
}

TEST(Server, NamesAnAddressThatItCannotUse) {
  const Server first({"localhost:0"}, {});
  const std::string taken = first.address().substr(7, first.address().size() - 8);
  EXPECT_THAT([&] { Server({taken}, {}); },
              ::testing::ThrowsMessage<Error>(HasSubstr(taken + ": Address already in use")));
  for (const char* listen : {"9473", ":9473", "127.0.0.1:", "127.0.0.1:70000", "127.0.0.1:80x"}) {
    EXPECT_THAT([&] { Server({listen}, {}); },
                ::testing::ThrowsMessage<Error>(HasSubstr("ADDRESS:PORT")));
  }
}

TEST(Server, PastItsLimitRefusesAllButTheHealthCheck) {
  const Server server({"127.0.0.1:0", 3, kHour}, plain_routes());
  std::deque<HttpConnection> idle;
  for (int i = 0; i < 3; ++i) idle.emplace_back(server.address());

  const HttpReply refusal = fetch(server.address(), "/echo");
  EXPECT_EQ(refusal.status, 503);
  EXPECT_THAT(refusal.body, HasSubstr("limits.http_connections is 3"));
  EXPECT_EQ(fetch(server.address(), "/health").status, 200);

  for (int i = 0; i < 60; ++i) idle.emplace_back(server.address());
  for (std::size_t i = 3; i < idle.size(); ++i) EXPECT_EQ(idle[i].read_to_end().status, 503);
  idle.clear();
  EXPECT_TRUE(eventually([&] { return fetch(server.address(), "/echo").status == 200; }));
}

TEST(Server, DropsARequestThatNeverEnds) {
  const Server server({"127.0.0.1:0", 8, Duration(100)}, plain_routes());
  const HttpConnection silent(server.address());
  const HttpConnection trickle(server.address());
  trickle.send("GET /echo HTTP/1.1\r\nX: ");
  EXPECT_TRUE(eventually([&] { return !trickle.send("x"); }));
  EXPECT_EQ(silent.read_to_end().status, 0);
}

TEST(Server, DropsAClientThatDoesNotRead) {
  const Server server({"127.0.0.1:0", 1, kHour, Duration(300)}, plain_routes());
  const HttpConnection stuck(server.address());
  stuck.ask("/large");
  EXPECT_TRUE(eventually([&] { return fetch(server.address(), "/echo").status == 200; }));
  EXPECT_LT(stuck.read_to_end().body.size(), kLargeBody);
}

TEST(Server, ASlowAnswerHoldsUpNoQuickerOne) {
  std::promise<void> started;
  std::promise<void> released;
  std::vector<HttpRoute> routes = plain_routes();
  routes.push_back({"/slow", HttpRoute::Lane::slow, [&](const Query&) {
                      started.set_value();
                      released.get_future().wait();
                      return Response{200, "at last"};
                    }});
  const Server server({"127.0.0.1:0"}, routes);
  const HttpConnection waiting(server.address());
  waiting.ask("/slow");
  started.get_future().wait();

  EXPECT_EQ(fetch(server.address(), "/health").status, 200);
  EXPECT_EQ(fetch(server.address(), "/echo").status, 200);
  released.set_value();
  EXPECT_EQ(waiting.read_to_end().body, "at last");
}

TEST(Server, EndsWithConnectionsOpen) {
  auto server = std::make_optional<Server>(Server::Options{"127.0.0.1:0"}, plain_routes());
  const HttpConnection idle(server->address());
  const HttpConnection busy(server->address());
  busy.ask("/large");
  EXPECT_EQ(fetch(server->address(), "/health").status, 200);
  server.reset();
  EXPECT_EQ(idle.read_to_end().status, 0);
}

}  // namespace
}  // namespace patina::test
