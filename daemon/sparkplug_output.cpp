#include "daemon/sparkplug_output.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/base/version.h"
#include "core/formats/sparkplug/edge_node.h"
#include "core/runtime/clock.h"
#include "core/store/meta.h"
#include "daemon/configuration.h"
#include "daemon/log.h"
#include "daemon/reconnecting.h"

namespace patina {
namespace {

constexpr Duration kTimeForDeath = 2 * kSecond;
// A flood of rebirth requests is answered this often. Changes that were held back are looked for as
// often.
constexpr Duration kBetweenBirths = kSecond;
// The pause before connecting again doubles up to the longest. A connection that lasted that long
// starts it afresh.
constexpr Duration kFirstReconnectPause(250);
constexpr Duration kLongestReconnectPause = 30 * kSecond;

std::uint8_t stored_bd_seq(const store::Store& store) {
  store::Connection db = store::open_for_reading(store.path());
  const double number = parse_number(store::read_meta(db, store::meta::kBdSeq)).value_or(0);
  return static_cast<std::uint8_t>(std::clamp(number, 0.0, 255.0));
}

// Sparkplug demands QoS 0 of everything but the node's death.
void publish_outgoing(mqtt::Session& session, sparkplug::Outgoing message, int qos = 0) {
  session.publish({std::move(message.topic), std::move(message.payload)}, qos);
}

}  // namespace

SparkplugOutput::SparkplugOutput(store::Store& store, SharedState& shared,
                                 const std::string& gateway_id)
    : store_(store),
      shared_(shared),
      node_id_(shared.config()->sparkplug.node.empty() ? gateway_id
                                                       : shared.config()->sparkplug.node),
      client_id_(client_id_of(*shared.config(), gateway_id) + "-sparkplug"),
      bd_seq_(stored_bd_seq(store)),
      thread_([this] {
        keep_connected(queue_, std::bind_front(&SparkplugOutput::serve, this),
                       std::bind_front(&SparkplugOutput::note_failure, this));
      }) {}

SparkplugOutput::~SparkplugOutput() {
  queue_.stop(Steady::now() + kTimeForDeath);
  thread_.join();
}

// Returns the pause before the next attempt.
Duration SparkplugOutput::note_failure(const std::exception& error) {
  shared_.set_problem(Problem::sparkplug_output,
                      fmt::format("the Sparkplug output is down: {}", error.what()));
  const auto began = std::exchange(connected_at_, std::nullopt);
  if (began && Steady::now() - *began > kLongestReconnectPause) pause_ = {};
  return pause_ = std::clamp(2 * pause_, kFirstReconnectPause, kLongestReconnectPause);
}

// One connection, from its start until it fails or the daemon stops.
void SparkplugOutput::serve() {
  auto config = shared_.config();
  sparkplug::EdgeNode node(config->sparkplug.group, node_id_, bd_seq_);
  mqtt::Session session(session_options(node));
  connected_at_ = Steady::now();
  advance_bd_seq();
  session.subscribe(node.command_topic());
  publish_birth(session, node);
  log::info("publishing as the Sparkplug edge node {}/{}", config->sparkplug.group, node_id_);

  while (const auto work = queue_.take(kBetweenBirths)) {
    if (auto fresh = shared_.config(); std::exchange(config, fresh) != fresh)
      pacer_.restart(config->mqtt.forecast_interval);
    // No data may go out between a rebirth request and the birth, which brings all of it anyway.
    if (!birth_due_) {
      for (const std::string& platform : work->platforms) publish_platform(session, node, platform);
    } else if (Steady::now() - born_at_ >= kBetweenBirths) {
      publish_birth(session, node);
    }
    for (const std::string& platform : pacer_.take_due(Steady::now())) note_view(platform);
    session.poll();
  }
  publish_outgoing(session, node.death(), 1);
  session.flush();
}

mqtt::Session::Options SparkplugOutput::session_options(const sparkplug::EdgeNode& node) {
  auto [topic, payload] = node.death();
  mqtt::Session::Options options{.settings = shared_.config()->mqtt,
                                 .will = mqtt::Publication{std::move(topic), std::move(payload)}};
  options.settings.client_id = client_id_;
  options.on_message = [this](std::string_view /*topic*/, std::string_view command, bool retained) {
    if (retained || !sparkplug::is_rebirth_request(command)) return;
    birth_due_ = true;
    queue_.wake();
  };
  options.on_lost = [this] { queue_.wake(); };
  options.on_answer = [this](const std::string& refusal) {
    if (!refusal.empty()) shared_.set_problem(Problem::sparkplug_output, refusal);
  };
  options.give_up = [this] { return queue_.is_past_deadline(); };
  return options;
}

// The number is stored, so that a will from before a restart cannot match a birth after it.
void SparkplugOutput::advance_bd_seq() {
  ++bd_seq_;
  try {
    store_.write(store::Store::Sync::now, [this](store::Connection& db) {
      store::write_meta(db, store::meta::kBdSeq, std::to_string(bd_seq_));
    });
  } catch (const store::CorruptError&) {
    throw;
  } catch (const store::StoreError& error) {
    log::rate_limited(fmt::format("cannot store the Sparkplug bdSeq: {}", error.what()));
  }
}

void SparkplugOutput::publish_birth(mqtt::Session& session, sparkplug::EdgeNode& node) {
  birth_due_ = false;
  born_at_ = Steady::now();
  pacer_ = Pacer(shared_.config()->mqtt.forecast_interval);  // A birth holds nothing back.
  shared_.set_problem(Problem::sparkplug_output, "");
  const sparkplug::TypedValue release{sparkplug::DataType::string, std::string(version())};
  publish_outgoing(session, node.birth({{"Properties/Version", release}}, wall_clock()));
  // Every device is born before any data goes out.
  for (const auto& view : shared_.views()) publish_platform(session, node, view->status.platform);
}

void SparkplugOutput::publish_platform(mqtt::Session& session, sparkplug::EdgeNode& node,
                                       const std::string& platform) {
  const SharedState::View view = pacer_.pace(shared_.view(platform), Steady::now());
  auto message = view->retired ? node.remove(platform, wall_clock())
                               : node.update(platform, sparkplug::metrics_of(*view), wall_clock());
  if (message) publish_outgoing(session, std::move(*message));
}

}  // namespace patina
