// What a request must be like to write, without a daemon.

#include <gmock/gmock.h>

#include "daemon/writes/token.h"
#include "daemon/writes/write_guard.h"
#include "tests/daemon/http/client/client.h"
#include "tests/support/errors.h"
#include "tests/support/files.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

class Guard : public testing::Test {
 protected:
  unsigned status_with(std::string HttpPost::*field, const std::string& value) {
    HttpPost changed = post;
    changed.*field = value;
    return guard.refusal(changed, now).value_or(Response()).status;
  }

  WriteGuard guard{{{"gateway.example"}, [] { return "right-token"; }, [](const std::string&) {}}};
  HttpPost post{.client = "a", .host = "localhost:9473", .authorization = "Bearer right-token"};
  WriteGuard::Steady::time_point now;
};

TEST_F(Guard, TakesOnlyTheWholeToken) {
  EXPECT_EQ(status_with(&HttpPost::authorization, "bearer  right-token"), 200);
  for (const char* wrong :
       {"", "Bearer", "Bearer ", "Bearer right", "Bearer right-token2", "right-token"}) {
    EXPECT_EQ(status_with(&HttpPost::authorization, wrong), 401) << wrong;
  }
  EXPECT_FALSE(is_token("", ""));
}

TEST_F(Guard, TakesOnlyItsOwnHostsAndOrigin) {
  EXPECT_EQ(status_with(&HttpPost::host, "Gateway.example"), 200);
  EXPECT_EQ(status_with(&HttpPost::host, "[::1]:9473"), 200);
  EXPECT_EQ(status_with(&HttpPost::host, "other.example"), 403);
  EXPECT_EQ(status_with(&HttpPost::origin, "http://localhost:9473"), 200);
  for (const char* other : {"null", "http://localhost:8080", "http://other.example"}) {
    EXPECT_EQ(status_with(&HttpPost::origin, other), 403) << other;
  }
  EXPECT_EQ(status_with(&HttpPost::fetch_site, "same-site"), 403);
  post.origin = "https://proxy.example";
  EXPECT_EQ(status_with(&HttpPost::fetch_site, "same-origin"), 200);
}

TEST_F(Guard, LimitsEachClientsRateWhetherItsTokenIsRightOrNot) {
  for (int i = 0; i < WriteGuard::kBurst; ++i) {
    EXPECT_EQ(status_with(&HttpPost::authorization, "Bearer wrong"), 401);
  }
  EXPECT_EQ(status_with(&HttpPost::client, "a"), 429);
  EXPECT_EQ(status_with(&HttpPost::client, "b"), 200);
  now += kSecond;
  EXPECT_EQ(status_with(&HttpPost::client, "a"), 200);
  EXPECT_EQ(status_with(&HttpPost::client, "a"), 429);
}

TEST(Token, IsTheFirstLineOfAFileAsEditorsSaveIt) {
  const Scratch folder;
  EXPECT_EQ(read_token(folder.write("token", "\xef\xbb\xbfsesame \r\nmore")), "sesame");
  for (const char* unusable : {"", "\n", "\xff\xfesesame"}) {
    const std::string error = error_from([&] { read_token(folder.write("token", unusable)); });
    EXPECT_THAT(error, testing::AllOf(HasSubstr("plain ASCII"), testing::Not(HasSubstr("sesame"))));
  }
}

TEST(Posts, AreBoundedInSizeAndInTime) {
  const auto echo = [](const HttpPost& post) { return Response{200, post.body}; };
  const Server server({.listen = "127.0.0.1:0", .request_timeout = kSecond}, {}, {{"/echo", echo}});
  const auto answer_to = [&server](const std::string& rest) {
    const HttpConnection connection(server.address());
    connection.send("POST /echo HTTP/1.1\r\nConnection: close\r\n" + rest);
    return connection.read_to_end();
  };
  const std::string longest(32'768, 'x');
  EXPECT_EQ(answer_to("Content-Length: 32768\r\n\r\n" + longest).body, longest);
  EXPECT_EQ(answer_to("\r\n").status, 200);
  EXPECT_EQ(answer_to("Content-Length: 32769\r\n\r\n").status, 413);
  EXPECT_EQ(answer_to("Transfer-Encoding: chunked\r\n\r\n").status, 411);
  EXPECT_EQ(answer_to("Content-Length: 10\r\n\r\nhalf").status, 408);
  EXPECT_THAT(fetch(server.address(), "/echo").header, HasSubstr("Allow: POST"));
}

}  // namespace
}  // namespace patina::test
