#include "core/mqtt/session.h"

#include <deque>
#include <utility>

#include "core/mqtt/connection.h"

namespace patina::mqtt {
namespace {

constexpr std::size_t kMostUnanswered = 200;
// The most that a PUBLISH adds to its topic and payload: a header, two lengths and an identifier.
constexpr std::size_t kPublishOverhead = 10;

void require_accepted(const std::string& answer) {
  if (!answer.empty()) throw RefusalError("{}", answer);
}

}  // namespace

// A connection, and the publications on it that await their answers.
class Session::Impl {
 public:
  Impl(Options options, const BrokerTerms& known_terms)
      : connection(std::move(options), known_terms, 2 * kMostUnanswered) {}

  void publish(const Publication& publication, int qos) {
    take_answers(kMostUnanswered - 1);
    Unanswered entry{.topic = publication.topic};
    const std::size_t bytes = kPublishOverhead + entry.topic.size() + publication.payload.size();
    if (const auto most = connection.terms().max_packet_bytes; most && bytes > *most) {
      entry.refusal = connection.refusal(
          "publish to", entry.topic,
          fmt::format("the packet has {} bytes, and it allows at most {}", bytes, *most));
    } else {
      entry.refusal = connection.attempt("publish to", entry.topic,
                                         [&] { entry.token = connection.send(publication, qos); });
    }
    if (unanswered_.empty()) oldest_since_ = connection.now();
    unanswered_.push_back(std::move(entry));
  }

  // Waits until at most `most` publications are unanswered, and takes any more answers there are.
  void take_answers(std::size_t most) {
    while (!unanswered_.empty()) {
      Unanswered& oldest = unanswered_.front();
      if (oldest.token) {
        if (unanswered_.size() <= most && !oldest.token->is_complete()) break;
        oldest.refusal = connection.attempt(
            "publish to", oldest.topic, [&] { connection.await(*oldest.token, oldest_since_); });
      }
      const std::string answer = std::move(oldest.refusal);
      unanswered_.pop_front();
      oldest_since_ = connection.now();
      const auto& on_answer = connection.options().on_answer;
      on_answer ? on_answer(answer) : require_accepted(answer);
    }
  }

  void poll() {
    take_answers(kMostUnanswered);
    connection.require_connected();
    if (!unanswered_.empty()) connection.require_in_time(oldest_since_);
  }

  Connection connection;

 private:
  struct Unanswered {
    std::string topic;
    paho::delivery_token_ptr token;  // Null if it was refused without being sent.
    std::string refusal;
  };

  std::deque<Unanswered> unanswered_;
  Connection::Instant oldest_since_;  // When the first of those became the first.
};

Session::Session(const Options& options) : impl_(std::make_unique<Impl>(options, BrokerTerms())) {
  // Each further attempt gives way on another of the terms, so there are at most four.
  while (!impl_->connection.connect()) {
    const BrokerTerms learnt = terms();
    impl_.reset();
    impl_ = std::make_unique<Impl>(options, learnt);
  }
}

Session::~Session() = default;

const BrokerTerms& Session::terms() const {
  return impl_->connection.terms();
}

int Session::subscribe(const std::string& filter, int qos) {
  Connection& connection = impl_->connection;
  int granted = qos;
  require_accepted(connection.attempt("subscribe to", filter, [&] {
    const paho::token_ptr token = connection.client().subscribe(filter, qos);
    connection.await(*token, connection.now());
    granted = token->get_subscribe_response().get_reason_codes().at(0);
  }));
  return granted;
}

void Session::unsubscribe(const std::string& filter) {
  Connection& connection = impl_->connection;
  require_accepted(connection.attempt("unsubscribe from", filter, [&] {
    connection.await(*connection.client().unsubscribe(filter), connection.now());
  }));
}

void Session::publish(const Publication& publication, int qos) {
  impl_->publish(publication, qos);
}

void Session::poll() {
  impl_->poll();
}

void Session::flush() {
  impl_->take_answers(0);
}

}  // namespace patina::mqtt
