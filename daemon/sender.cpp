#include "daemon/sender.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace patina {
namespace {

// A publisher that gets no receipt sends again, so a few are enough.
constexpr std::size_t kMostReceiptsHeld = 32;

}  // namespace

void Sender::send(mqtt::Session& session, mqtt::Publication publication,
                  std::optional<std::int64_t> event_id) {
  Message message{std::move(publication), event_id, next_sequence_++};
  if (held_.contains(message.publication.topic)) return hold(std::move(message));
  transmit(session, message);
}

// A topic that is held keeps the command that it has, so that commands do not pile up.
void Sender::send_command(mqtt::Session& session, mqtt::Publication publication) {
  if (held_.contains(publication.topic)) return;
  transmit(session, {std::move(publication), std::nullopt, next_sequence_++, 0});
}

void Sender::send_last(mqtt::Session& session, mqtt::Publication publication) {
  transmit(session, {std::move(publication), std::nullopt, next_sequence_++});
  session.flush();
}

bool Sender::retry_one(mqtt::Session& session) {
  const auto due = retries_.take_due();
  if (!due) return false;
  const std::string& topic = *due;
  const std::deque<Message> messages = std::move(held_.extract(topic).mapped());
  retrying_ = topic;
  for (const Message& message : messages) transmit(session, message);
  session.flush();
  retrying_.reset();
  if (held_.contains(topic)) return false;
  retries_.note_success(topic);
  return messages.front().event_id.has_value();
}

void Sender::note_answer(const std::string& refusal) {
  Message message = settle_oldest();
  waiting_since_ = unanswered_.empty() ? kNotWaiting : Steady::now();
  const std::string& topic = message.publication.topic;
  // One that was accepted after a refusal is held too, or the retry would put them out of order.
  if (!held_.contains(topic)) {
    if (refusal.empty()) return;
    retries_.note_refusal(topic, refusal);
  }
  hold(std::move(message));
}

void Sender::note_connection_failure(const std::string& cause) {
  if (const auto topic = std::exchange(retrying_, std::nullopt); topic && !held_.contains(*topic)) {
    retries_.note_hang_up(
        *topic,
        fmt::format("the broker seems to refuse {}: this happened twice when it was published: {}",
                    *topic, cause));
  }
  while (!unanswered_.empty()) {
    Message message = settle_oldest();
    retries_.suspect(message.publication.topic);
    hold(std::move(message));
  }
}

Duration Sender::delay() const {
  const Steady::time_point since = waiting_since_;
  const Steady::time_point now = Steady::now();
  return std::chrono::floor<Duration>(now - std::min(since, now));
}

// The message counts as unanswered first, so that it is kept even if the session throws.
void Sender::transmit(mqtt::Session& session, const Message& message) {
  unanswered_.push_back(message);
  if (waiting_since_.load() == kNotWaiting) waiting_since_ = Steady::now();
  session.publish(message.publication, message.qos);
}

Sender::Message Sender::settle_oldest() {
  Message message = std::move(unanswered_.front());
  unanswered_.pop_front();
  ++settled_;
  return message;
}

void Sender::hold(Message message) {
  const bool is_event = message.event_id.has_value();
  const std::size_t most = is_event || message.publication.retained ? 1 : kMostReceiptsHeld;
  if (is_event) undelivered_.insert(*message.event_id);
  std::deque<Message>& held = held_[message.publication.topic];
  const auto place = std::ranges::upper_bound(held, message.sequence, {}, &Message::sequence);
  held.insert(place, std::move(message));
  if (held.size() > most) is_event ? held.pop_back() : held.pop_front();
}

}  // namespace patina
