#include "daemon/http/server.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <optional>
#include <thread>
#include <utility>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/endpoint.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "daemon/http/host_filter.h"

namespace patina {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::uint32_t kMaxHeaderBytes = 16 * 1024;
// The longest note fits, even if every character takes four bytes and each is percent-encoded.
constexpr std::uint64_t kMaxBodyBytes = std::uint64_t{32} * 1024;
// Past the limit, this many more connections get a moment in which to ask for an instant route.
constexpr int kSpareConnections = 32;
constexpr Duration kMoment = kSecond;
constexpr const char* kPolicy =
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

// What the connections share. It outlives them all.
struct Service {
  Server::Options options;
  std::vector<HttpRoute> routes;
  std::vector<PostRoute> posts;
  asio::thread_pool* quick_lane = nullptr;
  asio::thread_pool* slow_lane = nullptr;
  asio::thread_pool* post_lane = nullptr;  // Null if there are no posts.
  std::atomic<int> connections = 0;
  HostFilter host_filter{options.hosts, options.warn};
};

Response answer_of(const std::function<Response()>& answer) {
  try {
    return answer();
  } catch (const std::exception& error) {
    return {500, printable(error.what(), 1000) + '\n'};
  }
}

// A connection's members run on the network's thread, one step at a time.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(tcp::socket socket, Service& service)
      : service_(service),
        place_(++service.connections),
        socket_(std::move(socket)),
        deadline_(socket_.get_executor()) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { --service_.connections; }

  void start() {
    if (place_ - kSpareConnections > service_.options.max_connections) return refuse();
    read();
  }

 private:
  bool over_limit() const { return place_ > service_.options.max_connections; }

  // Cancels what is under way once `patience` has passed.
  void allow(Duration timeout) {
    deadline_.expires_after(timeout);
    deadline_.async_wait([weak = weak_from_this()](error_code error) {
      const auto self = weak.lock();
      if (error || !self || self->deadline_.expiry() > asio::steady_timer::clock_type::now())
        return;
      self->socket_.cancel(error);
      self->allow(kMoment);  // A cancel that falls between two steps of an operation is lost.
    });
  }

  void read() {
    parser_.emplace();
    parser_->header_limit(kMaxHeaderBytes);
    parser_->body_limit(std::numeric_limits<std::uint64_t>::max());  // See read_body().
    head_only_ = false;
    keep_alive_ = false;
    allow(over_limit() ? kMoment : service_.options.request_timeout);
    http::async_read_header(
        socket_, buffer_, *parser_,
        [self = shared_from_this()](error_code error, std::size_t) { self->on_read(error); });
  }

  void on_read(error_code error) {
    if (error) return on_failed_read(error);
    route(parser_->get());
  }

  void on_failed_read(error_code error) {
    if (over_limit()) return refuse();
    if (error == http::error::header_limit) {
      return send({431, fmt::format("The request's header is over {} bytes.\n", kMaxHeaderBytes)});
    }
    if (!parser_->got_some()) return;
    if (error == asio::error::operation_aborted) return send({408, "The request took too long.\n"});
    send({400, fmt::format("Not a valid HTTP request: {}.\n", error.message())});
  }

  void route(const http::request<http::string_body>& request) {
    head_only_ = request.method() == http::verb::head;
    const auto host = request[http::field::host];
    if (auto refusal = service_.host_filter.refusal({host.data(), host.size()})) {
      return send({403, std::move(*refusal)});
    }
    const std::string_view target(request.target().data(), request.target().size());
    const std::string_view path = target.substr(0, target.find('?'));
    if (const auto post = std::ranges::find(service_.posts, path, &PostRoute::path);
        post != service_.posts.end()) {
      return request.method() == http::verb::post
                 ? read_body(*post)
                 : refuse_method("POST", "This address takes POST.");
    }
    if (!head_only_ && request.method() != http::verb::get) {
      return refuse_method(
          "GET, HEAD",
          service_.posts.empty()
              ? "This site is read-only: use GET. Only a gateway with http.token_file takes writes."
              : "This address takes GET.");
    }
    keep_alive_ = request.keep_alive() && parser_->is_done() && !over_limit();
    const Query query(target.substr(std::min(path.size() + 1, target.size())));

    const auto found = std::ranges::find(service_.routes, path, &HttpRoute::path);
    if (found == service_.routes.end()) return send({404, "There is no such page.\n"});
    const auto answer = [found, query] { return found->answer(query); };
    if (found->lane == HttpRoute::Lane::instant) return send(answer_of(answer));
    if (over_limit()) return refuse();
    answer_in(found->lane == HttpRoute::Lane::slow ? *service_.slow_lane : *service_.quick_lane,
              answer);
  }

  // The body has to come within the time that was allowed for the whole request.
  void read_body(const PostRoute& post) {
    if (over_limit()) return refuse();
    if (parser_->chunked()) return send({411, "The request needs a Content-Length.\n"});
    if (parser_->content_length().value_or(0) > kMaxBodyBytes) {
      return send({413, fmt::format("The request's body is over {} bytes.\n", kMaxBodyBytes)});
    }
    http::async_read(socket_, buffer_, *parser_,
                     [self = shared_from_this(), &post](error_code error, std::size_t) {
                       if (error) return self->on_failed_read(error);
                       self->on_body(post);
                     });
  }

  void on_body(const PostRoute& post) {
    auto& request = parser_->get();
    keep_alive_ = request.keep_alive();
    error_code gone;
    HttpPost whole{.client = socket_.remote_endpoint(gone).address().to_string(),
                   .host = std::string(request[http::field::host]),
                   .origin = std::string(request[http::field::origin]),
                   .fetch_site = std::string(request["Sec-Fetch-Site"]),
                   .authorization = std::string(request[http::field::authorization]),
                   .content_type = std::string(request[http::field::content_type]),
                   .body = std::move(request.body())};
    answer_in(*service_.post_lane,
              [&post, whole = std::move(whole)] { return post.answer(whole); });
  }

  void answer_in(asio::thread_pool& lane, std::function<Response()> answer) {
    deadline_.expires_at(asio::steady_timer::time_point::max());
    asio::post(lane, [self = shared_from_this(), answer = std::move(answer),
                      network = socket_.get_executor()]() mutable {
      Response response = answer_of(answer);
      asio::post(network, [self = std::move(self), response = std::move(response)]() mutable {
        self->send(std::move(response));
      });
    });
  }

  void refuse_method(const char* allowed, const std::string& sentence) {
    send({.status = 405, .body = sentence + '\n', .headers = {{"Allow", allowed}}});
  }

  void refuse() {
    send({503,
          fmt::format("Too many connections: limits.http_connections is {}. Try again shortly.\n",
                      service_.options.max_connections)});
  }

  void send(Response response) {
    response_ = {};
    response_.result(response.status);
    response_.set(http::field::content_type, response.type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("Content-Security-Policy", kPolicy);
    response_.set("Referrer-Policy", "no-referrer");
    response_.set("X-Content-Type-Options", "nosniff");
    for (const auto& [name, value] : response.headers) response_.set(name, value);
    if (response.status == 503) response_.set(http::field::retry_after, "5");
    response_.keep_alive(keep_alive_);
    response_.content_length(response.body.size());
    if (!head_only_) response_.body() = std::move(response.body);

    allow(over_limit() ? kMoment : service_.options.response_timeout);
    http::async_write(socket_, response_,
                      [self = shared_from_this()](error_code error, std::size_t) {
                        if (!error) self->on_sent();
                      });
  }

  void on_sent() {
    response_ = {};
    if (keep_alive_) return read();
    error_code ignored;
    socket_.shutdown(tcp::socket::shutdown_send, ignored);
    if (place_ - kSpareConnections > service_.options.max_connections) return;
    allow(kMoment);
    drain();
  }

  // Closing with bytes unread would reset the connection, and the client might lose the answer.
  void drain() {
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(kMaxHeaderBytes),
                            [self = shared_from_this()](error_code error, std::size_t) {
                              if (!error && ++self->drained_ < 64) self->drain();
                            });
  }

  Service& service_;
  int place_;  // How many connections there were, with this one, when it came.
  tcp::socket socket_;
  asio::steady_timer deadline_;
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  http::response<http::string_body> response_;
  bool head_only_ = false;
  bool keep_alive_ = false;
  int drained_ = 0;
};

tcp::endpoint endpoint_of(const std::string& listen, asio::io_context& network) {
  auto endpoint = parse_endpoint(listen);
  if (!endpoint) {
    throw Error("cannot serve HTTP on \"{}\": give ADDRESS:PORT, such as 127.0.0.1:9473, or off",
                printable(listen));
  }
  auto& [host, port] = *endpoint;
  if (host == "localhost") host = "127.0.0.1";
  return *tcp::resolver(network)
              .resolve(host, std::to_string(port), tcp::resolver::passive)
              .begin();
}

}  // namespace

class Server::Listener {
 public:
  Listener(const Options& options, std::vector<HttpRoute> routes, std::vector<PostRoute> posts)
      : service_{options, std::move(routes), std::move(posts), &quick_, &slow_},
        acceptor_(network_, endpoint_of(options.listen, network_)),
        endpoint_(acceptor_.local_endpoint()) {
    // On Linux a thread has its own niceness: readings come before charts.
    asio::post(slow_, [] { setpriority(PRIO_PROCESS, gettid(), 10); });
    if (!service_.posts.empty()) service_.post_lane = &posts_.emplace(1);
    accept();
    thread_ = std::thread([this] { network_.run(); });
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() {
    network_.stop();
    thread_.join();
  }

  const tcp::endpoint& endpoint() const { return endpoint_; }

 private:
  void accept() {
    acceptor_.async_accept([this](error_code error, tcp::socket socket) {
      if (error) {  // Out of descriptors, most likely: trying again at once would spin.
        pause_.expires_after(kMoment);
        return pause_.async_wait([this](error_code) { accept(); });
      }
      socket.set_option(tcp::no_delay(true), error);
      std::make_shared<Connection>(std::move(socket), service_)->start();
      accept();
    });
  }

  // Destroyed from the bottom up: the lanes' tasks hold connections, which need all above them.
  Service service_;
  asio::io_context network_;
  tcp::acceptor acceptor_;
  tcp::endpoint endpoint_;
  asio::steady_timer pause_{network_};
  asio::thread_pool quick_{1};
  asio::thread_pool slow_{1};
  std::optional<asio::thread_pool> posts_;
  std::thread thread_;
};

Server::Server(const Options& options, std::vector<HttpRoute> routes,
               std::vector<PostRoute> posts) try
    : listener_(std::make_unique<Listener>(options, std::move(routes), std::move(posts))) {
} catch (const boost::system::system_error& error) {
  throw Error("cannot serve HTTP on {}: {}; choose another address with --http, or --http off",
              printable(options.listen), error.code().message());
}

Server::~Server() = default;

std::string Server::address() const {
  const auto host = listener_->endpoint().address();
  return fmt::format("http://{}:{}/",
                     host.is_v6() ? '[' + host.to_string() + ']' : host.to_string(),
                     listener_->endpoint().port());
}

}  // namespace patina
