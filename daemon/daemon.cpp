#include "daemon/daemon.h"

#include <csignal>
#include <cstdlib>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/thread_pool.hpp>

#include "core/base/version.h"
#include "core/mqtt/proxy.h"
#include "core/runtime/clock.h"
#include "core/runtime/scheduler.h"
#include "core/store/inputs.h"
#include "daemon/broker_connection.h"
#include "daemon/configuration.h"
#include "daemon/gateway_site.h"
#include "daemon/health_monitor.h"
#include "daemon/log.h"
#include "daemon/service.h"
#include "daemon/sparkplug_output.h"
#include "daemon/timer.h"

namespace patina {
namespace {

namespace asio = boost::asio;
using Steady = std::chrono::steady_clock;

constexpr Duration kTick = kSecond;
// Under a flood, arrivals are collected this often rather than after each message.
constexpr Duration kCollectEvery(2);
// With durability "process", a receipt waits this long for others to share its sync.
constexpr Duration kSyncReceiptsAfter(20);
// How long "online" is held back, so that it usually finds the forecasts restored.
constexpr Duration kWarmUp = kSecond;

// The environment may only be changed now, before there are other threads.
Config load_first_config(const ConfigSources& sources) {
  Config config = load_daemon_config(sources);
  mqtt::settle_proxy(config.mqtt);
  return config;
}

// The processing loop, and the wiring between it and the other threads: Paho's, which runs the
// Receiver; the BrokerConnection's; the SparkplugOutput's; the Site's; and two for forecasts that
// take long.
class Daemon {
 public:
  explicit Daemon(ConfigSources sources)
      : sources_(std::move(sources)),
        shared_(std::make_shared<const Config>(load_first_config(sources_))),
        store_({.path = config()->store.path, .max_wal_mb = config()->store.max_wal_mb}),
        health_(shared_, store_.path()),
        site_(open_gateway_site(shared_, store_,
                                [this] { asio::post(loop_, [this] { look_for_corrections(); }); })),
        receiver_(store_, shared_, [this] { asio::post(loop_, [this] { collect_soon(); }); }),
        scheduler_(store_, config(), listen_to_scheduler(), wall_clock()) {}

  void run() {
    log::set_level(config()->log_level);
    register_config(store_, *config());
    const std::string id = gateway_id(store_, *config());
    log::info("patinad {} is gateway {}, with database {} and model {}", version(), id,
              store_.path(), config()->setup.model.id);
    if (site_) log::info("the page is at {}", site_->address());
    connection_.emplace(store_, shared_, receiver_, id);
    if (!config()->sparkplug.group.empty()) sparkplug_.emplace(store_, shared_, id);
    service::ready();

    await_signal();
    collect();  // The deaths that were stored must be known before the first view.
    tick();
    go_online_.within(kWarmUp);
    try {
      loop_.run();
    } catch (const std::exception& error) {
      log::fatal(error.what());
    }
    stop();
  }

 private:
  std::shared_ptr<const Config> config() const { return shared_.config(); }

  // The loop learns of a change from the site as it would of a command's.
  void look_for_corrections() {
    attempt("read the database", [this] { scheduler_.poll(wall_clock()); });
    plan_turn();
  }

  Scheduler::Listener listen_to_scheduler() {
    Scheduler::Listener listener;
    listener.on_view = [this](const SharedState::View& view) {
      shared_.set_view(view);
      health_.note_updated(view->status.platform);
      connection_->note_view(view->status.platform);
      if (sparkplug_) sparkplug_->note_view(view->status.platform);
    };
    listener.on_failure = [this](const std::string& platform, const std::exception& error) {
      health_.note_update_failed(platform, error.what());
    };
    listener.on_fit_failure = [](const Forecast& notice) {
      log::rate_limited(fmt::format("the {} forecast of {}/{}: {}", name_of(notice.kind),
                                    notice.platform, notice.panel, notice.reason));
    };
    listener.defer = std::bind_front(&Daemon::defer, this);
    return listener;
  }

  void defer(Kind kind, std::function<std::optional<Forecast>()> work,
             std::function<void(std::optional<Forecast>)> done) {
    ++deferred_;
    asio::post(info_of(kind).update == Update::long_fit ? surface_fits_ : short_fits_,
               [this, work = std::move(work), done = std::move(done)] {
                 asio::post(loop_, [this, done, forecast = work()] {
                   --deferred_;
                   done(forecast);
                   plan_turn();
                 });
               });
  }

  void collect_soon() { collect_.by(collected_at_ + kCollectEvery); }

  void collect() {
    collected_at_ = Steady::now();
    auto [stored, receipts, stopped_listening, presence, rebirth_topics] =
        receiver_.take_arrivals();
    for (const auto& [platform, count] : stored)
      scheduler_.note_inputs(platform, count, wall_clock());
    if (stopped_listening) scheduler_.note_not_listening();
    for (const auto& [platform, state] : presence) scheduler_.note_presence(platform, state);
    for (const std::string& topic : rebirth_topics) connection_->ask_for_rebirth(topic);
    if (config()->store.durability == Durability::power) {
      connection_->send(std::move(receipts));
    } else if (!receipts.empty()) {
      std::ranges::move(receipts, std::back_inserter(unsynced_receipts_));
      sync_.within(kSyncReceiptsAfter);
    }
    plan_turn();
  }

  // If the sync fails the receipts are dropped, and their publishers send again.
  void sync() {
    auto receipts = std::exchange(unsynced_receipts_, {});
    const std::string error = attempt("sync", [&] {
      store_.sync();
      if (connection_) connection_->send(std::move(receipts));
    });
    shared_.change_stats([&error](DaemonStats& stats) { stats.sync_error = error; });
  }

  void plan_turn() {
    shared_.change_stats([this](DaemonStats& stats) { stats.backlog = scheduler_.backlog(); });
    if (const auto due = scheduler_.next_turn()) {
      turn_.by(*due);
    } else if (!online_ && deferred_ == 0) {
      go_online();
    }
  }

  void take_turn() {
    if (scheduler_.next_turn()) scheduler_.take_turn(wall_clock());
    plan_turn();
  }

  void go_online() {
    if (!std::exchange(online_, true)) connection_->go_online(site_ ? site_->address() : "");
  }

  void tick() {
    service::feed_watchdog();
    sync();
    attempt("read the database", [this] {
      scheduler_.poll(wall_clock());
      health_.check_storage();
    });
    health_.check_broker(connection_->output_delay());
    health_.tell_systemd();
    plan_turn();
    tick_.within(std::min(kTick, service::watchdog_timeout().value_or(4 * kTick) / 4));
  }

  // Gives the error, if there was one.
  static std::string attempt(std::string_view what, const std::function<void()>& action) {
    try {
      action();
      return "";
    } catch (const store::CorruptError&) {
      throw;
    } catch (const store::StoreError& error) {
      log::rate_limited(fmt::format("cannot {}: {}", what, error.what()));
      return error.what();
    }
  }

  void await_signal() {
    signals_.async_wait([this](boost::system::error_code cancelled, int number) {
      if (cancelled) return;
      if (number != SIGHUP) return loop_.stop();
      reload();
      await_signal();
    });
  }

  void reload() {
    service::reloading();
    try {
      auto fresh = std::make_shared<Config>(load_daemon_config(sources_));
      keep_fixed_keys(*fresh, *config());
      register_config(store_, *fresh);
      log::set_level(fresh->log_level);
      shared_.set_config(fresh);
      scheduler_.reconfigure(fresh);
      connection_->note_config();
      log::info("reloaded, with model {}", fresh->setup.model.id);
    } catch (const store::CorruptError&) {
      throw;
    } catch (const Error& error) {
      log::error("not reloaded, so the old configuration stays: {}", error.what());
    }
    service::ready();
    plan_turn();
  }

  void stop() {
    service::stopping();
    receiver_.stop_retrying();
    collect();
    sync();
    sparkplug_.reset();
    connection_.reset();
    sync();
    log::info("stopped");
    // A fit cannot be interrupted, and nothing that it or the page would do needs to be kept.
    if (deferred_ > 0) std::_Exit(0);
  }

  const ConfigSources sources_;
  asio::io_context loop_;
  asio::signal_set signals_{loop_, SIGTERM, SIGINT, SIGHUP};
  SharedState shared_;
  store::Store store_;
  HealthMonitor health_;
  std::unique_ptr<Site> site_;
  Receiver receiver_;
  Scheduler scheduler_;
  std::optional<BrokerConnection> connection_;
  std::optional<SparkplugOutput> sparkplug_;
  asio::thread_pool short_fits_{1};
  asio::thread_pool surface_fits_{1};
  int deferred_ = 0;

  Timer collect_{loop_, [this] { collect(); }};
  Timer sync_{loop_, [this] { sync(); }};
  Timer turn_{loop_, [this] { take_turn(); }};
  Timer tick_{loop_, [this] { tick(); }};
  Timer go_online_{loop_, [this] { go_online(); }};
  Steady::time_point collected_at_;
  std::vector<AddressedReceipt> unsynced_receipts_;
  bool online_ = false;
};

}  // namespace

void run_daemon(const ConfigSources& sources) {
  // A closed socket or a file size limit is an error to handle, not a reason to die.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  Daemon(sources).run();
}

}  // namespace patina
