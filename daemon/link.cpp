#include "daemon/link.h"

#include <algorithm>
#include <utility>

#include "core/base/version.h"
#include "daemon/log.h"
#include "daemon/subscriptions.h"

namespace patina {
namespace {

constexpr Duration kFirstRetry(100);
constexpr Duration kLongestRetry = 3 * kSecond;
constexpr Duration kGoodbyePatience = 2 * kSecond;
constexpr Duration kTidyEvery(250);
// Receipts get a turn between so many views.
constexpr std::size_t kViewsAtOnce = 8;
// A publisher who gets no receipt sends again, so past this the oldest can go.
constexpr std::size_t kMostReceiptsWaiting = 20'000;

}  // namespace

bool Link::Errands::empty() const {
  return receipts.empty() && views.empty() && !notices && !subscriptions && !status;
}

Link::Link(store::Store& store, Board& board, Receiver& receiver, std::string gateway_id)
    : store_(store),
      board_(board),
      receiver_(receiver),
      gateway_id_(std::move(gateway_id)),
      thread_([this] { run(); }) {}

template <class Change>
void Link::leave_word(const Change& change) {
  {
    const std::lock_guard guard(mutex_);
    change();
  }
  word_left_.notify_one();
}

Link::~Link() {
  leave_word([this] { stop_by_ = std::chrono::steady_clock::now() + kGoodbyePatience; });
  thread_.join();
}

void Link::go_online(const std::string& http_address) {
  leave_word([&] {
    http_address_ = http_address;
    errands_.status = true;
  });
}

void Link::note_view(const std::string& platform) {
  leave_word([&] {
    errands_.views.insert(platform);
    errands_.notices = true;
  });
}

void Link::note_config() {
  leave_word([this] { errands_.subscriptions = errands_.status = true; });
}

void Link::send(std::vector<AddressedReceipt> receipts) {
  if (receipts.empty()) return;
  leave_word([&] {
    std::ranges::move(receipts, std::back_inserter(errands_.receipts));
    while (errands_.receipts.size() > kMostReceiptsWaiting) errands_.receipts.pop_front();
  });
}

void Link::run() {
  std::string last_complaint;
  for (Duration pause = kFirstRetry;; pause = std::min(2 * pause, kLongestRetry)) {
    std::string complaint;
    try {
      serve();
    } catch (const store::CorruptError& error) {
      log::fatal(error.what());
    } catch (const std::exception& error) {
      complaint = error.what();
    }
    board_.change_vitals([&](Vitals& vitals) {
      if (!std::exchange(vitals.connected, false)) return;
      pause = kFirstRetry;
      last_complaint.clear();
    });

    std::unique_lock guard(mutex_);
    if (stop_by_) return;
    if (complaint != last_complaint) log::rationed(complaint + "; trying again");
    last_complaint = complaint;
    if (word_left_.wait_for(guard, pause, [this] { return stop_by_.has_value(); })) return;
  }
}

mqtt::Session::Options Link::session_options() {
  const auto config = board_.config();
  mqtt::Session::Options options{.settings = config->mqtt, .persistent = true};
  if (options.settings.client_id.empty()) options.settings.client_id = "patinad-" + gateway_id_;
  options.will = {Topics(config->decoder.prefix).gateway_status(gateway_id_),
                  to_json(to_record(GatewayStatus{.id = gateway_id_})), true};
  options.on_message = [this](std::string_view topic, std::string_view payload, bool retained) {
    receiver_.receive(topic, payload, retained);
  };
  options.on_lost = [this] { leave_word([this] { lost_ = true; }); };
  options.give_up = [this] {
    const std::lock_guard guard(mutex_);
    return stop_by_ && std::chrono::steady_clock::now() > *stop_by_;
  };
  return options;
}

// One connection, from its start until it fails or the daemon stops.
void Link::serve() {
  const auto config = board_.config();
  leave_word([this] { lost_ = false; });
  mqtt::Session session(session_options());
  update_subscriptions(session, store_, *config);
  board_.change_vitals([](Vitals& vitals) { vitals.connected = true; });
  log::info("connected to {}", config->mqtt.broker);

  Announcer announcer(session, *config, store_);
  const auto views = board_.views();
  leave_word([&] {
    for (const auto& view : views) errands_.views.insert(view->status.platform);
    errands_.notices = errands_.status = true;
  });

  bool tidy = true;
  while (const auto errands = next_errands(!tidy)) {
    run_errands(*errands, session, announcer);
    tidy = announcer.tidy_outbox(kTidyEvery);
  }
  announcer.announce(GatewayStatus{.id = gateway_id_});
  session.flush();
  announcer.tidy_outbox(Duration(0));
}

// Waits for some, or only briefly if asked to be back `soon`. Gives none when it is time to stop.
std::optional<Link::Errands> Link::next_errands(bool soon) {
  std::unique_lock guard(mutex_);
  const auto called = [this] { return lost_ || stop_by_ || !errands_.empty(); };
  if (soon) {
    word_left_.wait_for(guard, kTidyEvery, called);
  } else {
    word_left_.wait(guard, called);
  }
  if (lost_) throw mqtt::LinkError("lost the connection to the broker");
  if (stop_by_ && errands_.receipts.empty()) return std::nullopt;

  Errands taken = std::exchange(errands_, {});
  errands_.views.swap(taken.views);
  while (taken.views.size() < kViewsAtOnce && !errands_.views.empty()) {
    auto next = errands_.views.upper_bound(last_view_);
    if (next == errands_.views.end()) next = errands_.views.begin();
    last_view_ = *next;
    taken.views.insert(errands_.views.extract(next));
  }
  if (taken.status) taken.http_address = http_address_;
  return taken;
}

void Link::run_errands(const Errands& errands, mqtt::Session& session, Announcer& announcer) {
  if (errands.subscriptions) update_subscriptions(session, store_, *board_.config());
  for (const AddressedReceipt& receipt : errands.receipts) announcer.announce(receipt);
  if (errands.notices && !announcer.announce_notices()) {
    leave_word([this] { errands_.notices = true; });
  }
  for (const std::string& platform : errands.views) announcer.announce(board_.view(platform));
  if (errands.http_address) {
    announcer.announce(GatewayStatus{true, gateway_id_, std::string(version()),
                                     board_.config()->setup.model.id, *errands.http_address});
  }
}

}  // namespace patina
