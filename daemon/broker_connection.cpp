#include "daemon/broker_connection.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/base/version.h"
#include "core/formats/sparkplug/payload.h"
#include "core/runtime/clock.h"
#include "daemon/configuration.h"
#include "daemon/early_warnings.h"
#include "daemon/log.h"
#include "daemon/reconnecting.h"

namespace patina {
namespace {

using Steady = std::chrono::steady_clock;

constexpr Duration kShutdownTimeout = 2 * kSecond;
// A whole fleet's forecasts may have been held back by mqtt.forecast_interval.
constexpr Duration kShutdownTimeoutWithInterval = 10 * kSecond;
// While the broker owes answers, they are collected and the outbox is trimmed this often.
constexpr Duration kPollEvery(250);
constexpr Duration kIdlePollEvery = 5 * kSecond;
// A retry may cost the connection, so a new connection first has this long for its other work.
constexpr Duration kWorkBeforeRetries = kSecond;

// The terms that Patina can keep to without any loss.
std::string describe_harmless_terms(const mqtt::BrokerTerms& terms) {
  std::vector<std::string> parts;
  if (terms.keep_alive) {
    parts.push_back(fmt::format(
        "the broker requires a keep-alive of {}, which is used in place of mqtt.keep_alive",
        format_duration(*terms.keep_alive)));
  }
  if (terms.max_packet_bytes) {
    parts.push_back(
        fmt::format("the broker's maximum packet size is {} bytes", *terms.max_packet_bytes));
  }
  return join(parts, "; ");
}

}  // namespace

BrokerConnection::BrokerConnection(store::Store& store, SharedState& shared, Receiver& receiver,
                                   std::string gateway_id)
    : store_(store),
      shared_(shared),
      receiver_(receiver),
      gateway_id_(std::move(gateway_id)),
      client_id_(client_id_of(*shared.config(), gateway_id_)),
      sender_(shared),
      subscriptions_(store, shared),
      retained_(*shared.config(), gateway_id_),
      history_(shared, client_id_),
      thread_([this] {
        keep_connected(queue_, std::bind_front(&BrokerConnection::serve, this),
                       std::bind_front(&BrokerConnection::note_failure, this));
      }) {}

BrokerConnection::~BrokerConnection() {
  const bool paced = shared_.config()->mqtt.forecast_interval > Duration(0);
  queue_.stop(Steady::now() + (paced ? kShutdownTimeoutWithInterval : kShutdownTimeout));
  thread_.join();
}

void BrokerConnection::go_online(const std::string& http_address) {
  queue_.go_online(http_address);
}

void BrokerConnection::note_view(const std::string& platform) {
  queue_.add_platform(platform);
}

void BrokerConnection::note_config() {
  queue_.add_subscriptions();
  queue_.add_status();
}

void BrokerConnection::send(std::vector<AddressedReceipt> receipts) {
  queue_.add_receipts(std::move(receipts));
}

// Returns the pause before the next attempt.
Duration BrokerConnection::note_failure(const std::exception& error) {
  receiver_.note_disconnected();
  const std::string cause = error.what();
  const bool timed_out = dynamic_cast<const mqtt::TimeoutError*>(&error) != nullptr;
  bool had_begun = false;
  shared_.change_stats([&](DaemonStats& stats) {
    had_begun = std::exchange(stats.connected, false);
    stats.connection_error = cause;
    stats.timeouts += timed_out ? 1 : 0;
  });
  if (std::exchange(last_failure_, cause) != cause) log::rate_limited(cause + "; trying again");

  if (!history_.is_connected()) {
    // A broker that comes back may have other access rules.
    sender_.note_broker_away();
    sender_.retries().retry_now();
    subscriptions_.retries().retry_now();
    return history_.note_unreachable();
  }
  using enum ConnectionHistory::Ending;
  const bool idle = had_begun && dynamic_cast<const mqtt::ConnectionError*>(&error) != nullptr &&
                    !timed_out && sender_.settled() == sender_.sent() &&
                    !subscriptions_.interrupted();
  sender_.note_connection_failure(cause);
  report_refusals();
  if (dynamic_cast<const mqtt::TakeoverError*>(&error) != nullptr) {
    return history_.note_ended(taken_over);
  }
  return history_.note_ended(idle ? while_idle : during_request);
}

mqtt::Session::Options BrokerConnection::session_options() {
  mqtt::Session::Options options{
      .settings = shared_.config()->mqtt, .persistent = true, .will = offline_status()};
  options.settings.client_id = client_id_;
  options.on_message = [this](std::string_view topic, std::string_view payload, bool retained) {
    if (!retained_.hear(topic, payload, retained)) receiver_.receive(topic, payload, retained);
  };
  options.on_lost = [this] { queue_.wake(); };
  options.on_answer = [this](const std::string& refusal) { sender_.note_answer(refusal); };
  options.give_up = [this] { return queue_.is_past_deadline(); };
  return options;
}

// One connection, from its start until it fails or the daemon stops.
void BrokerConnection::serve() {
  const auto config = shared_.config();
  receiver_.note_connecting();
  mqtt::Session session(session_options());
  begin(session, *config);

  Publisher publisher(session, sender_, retained_, *config, store_);
  Pacer pacer(config->mqtt.forecast_interval);
  const auto retries_from = Steady::now() + kWorkBeforeRetries;
  Duration patience{};
  while (const auto work = queue_.take(patience)) {
    do_work(*work, session, publisher, pacer);
    for (const std::string& platform : pacer.take_due(Steady::now())) queue_.add_platform(platform);
    session.poll();
    if (work->empty() || Steady::now() > retries_from) retry_one(session, publisher);
    const bool idle = publisher.trim_outbox(kPollEvery) && sender_.settled() == sender_.sent();
    patience = std::min({idle ? kIdlePollEvery : kPollEvery, time_until_retry(),
                         pacer.time_until_due(Steady::now())});
    history_.note_still_connected();
    report_refusals();
  }
  end(session, publisher);
}

// The status goes first, since time may run out, and the next start publishes the rest anyway.
void BrokerConnection::end(mqtt::Session& session, Publisher& publisher) {
  sender_.send_last(session, offline_status());
  publisher.trim_outbox(Duration(0));
  if (shared_.config()->mqtt.forecast_interval == Duration(0)) return;
  for (const auto& view : shared_.views()) publisher.publish(view);
  session.flush();
}

// Subscribes, says what the broker's terms mean, and queues all that the broker may have forgotten.
void BrokerConnection::begin(mqtt::Session& session, const Config& config) {
  history_.note_connected();
  last_failure_.clear();
  const mqtt::BrokerTerms& terms = session.terms();
  if (!terms.session_present && subscriptions_.any_remembered()) {
    shared_.change_stats([](DaemonStats& stats) { ++stats.sessions_lost; });
    log::rate_limited(
        fmt::format("the broker has lost the session of {}, so the messages sent while patinad was "
                    "offline are missing unless its publishers send it again",
                    client_id_));
  }
  subscriptions_.update(session, config);
  retained_.fetch(session, store_);

  const std::string harmless = describe_harmless_terms(terms);
  if (std::exchange(last_terms_, harmless) != harmless && !harmless.empty())
    log::info("{}", harmless);
  shared_.set_problem(Problem::broker_terms,
                      broker_terms_warning(terms, subscriptions_.downgraded()));
  shared_.change_stats([](DaemonStats& stats) { stats.connected = true; });
  log::info("connected to {}", config.mqtt.broker);

  for (const auto& view : shared_.views()) queue_.add_platform(view->status.platform);
  queue_.add_notices();
  queue_.add_status();
}

void BrokerConnection::do_work(const WorkQueue::Work& work, mqtt::Session& session,
                               Publisher& publisher, Pacer& pacer) {
  // All other work is queued again by the next connection.
  auto unsent = work.receipts.begin();
  try {
    while (unsent != work.receipts.end()) publisher.publish(*unsent++);
  } catch (const mqtt::ConnectionError&) {
    queue_.add_receipts({unsent, work.receipts.end()});
    throw;
  }
  for (const std::string& topic : work.rebirth_topics) {
    log::rate_limited(fmt::format("asking for a rebirth on {}", printable(topic, 300)));
    sender_.send_command(session, {topic, sparkplug::rebirth_request(wall_clock())});
  }
  if (work.subscriptions) {
    subscriptions_.update(session, *shared_.config());
    subscriptions_.retries().retry_now();
    sender_.retries().retry_now();
    pacer.restart(shared_.config()->mqtt.forecast_interval);
  }
  if (work.notices && !publisher.publish_notices()) queue_.add_notices();
  for (const std::string& platform : work.platforms) {
    publisher.publish(pacer.pace(shared_.view(platform), Steady::now()));
  }
  if (work.http_address) {
    publisher.publish(GatewayStatus{true, gateway_id_, std::string(version()),
                                    shared_.config()->setup.model.id, *work.http_address});
  }
}

void BrokerConnection::retry_one(mqtt::Session& session, Publisher& publisher) {
  if (time_until_retry() > Duration(0)) return;
  session.flush();  // If the broker hangs up now, the retry is the cause.
  subscriptions_.retry_one(session);
  if (!sender_.retry_one(session)) return;
  publisher.rewind_outbox();
  queue_.add_notices();
}

Duration BrokerConnection::time_until_retry() {
  return std::min(sender_.retries().time_until_due(), subscriptions_.retries().time_until_due());
}

void BrokerConnection::report_refusals() {
  const RetryList& filters = subscriptions_.retries();
  const RetryList& topics = sender_.retries();
  const std::size_t count = filters.count_refused() + topics.count_refused();
  const RetryList& named = filters.count_refused() > 0 ? filters : topics;
  shared_.set_problem(Problem::refused,
                      count == 0 ? ""
                                 : fmt::format("{} held back: {}", count_of(count, "topic"),
                                               named.first_refusal()));
}

mqtt::Publication BrokerConnection::offline_status() const {
  return {Topics(shared_.config()->decoder.prefix).gateway_status(gateway_id_),
          to_json(to_record(GatewayStatus{.id = gateway_id_})), true};
}

}  // namespace patina
