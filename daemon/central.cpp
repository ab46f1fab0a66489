#include "daemon/central.h"

#include <csignal>
#include <ctime>
#include <memory>
#include <random>
#include <utility>

#include "core/base/error.h"
#include "core/base/version.h"
#include "core/mqtt/proxy.h"
#include "core/mqtt/session.h"
#include "core/runtime/clock.h"
#include "daemon/central/central_site.h"
#include "daemon/configuration.h"
#include "daemon/log.h"
#include "daemon/service.h"

namespace patina {
namespace {

// Holds the signals back from every thread that starts later, so that one thread can wait for them.
class AwaitedSignals {
 public:
  AwaitedSignals() {
    sigemptyset(&all_);
    for (const int number : {SIGTERM, SIGINT, SIGHUP}) sigaddset(&all_, number);
    pthread_sigmask(SIG_BLOCK, &all_, nullptr);
  }

  // Waits for up to so many seconds, and says whether a signal has asked the daemon to stop.
  bool stopping(std::time_t seconds) {
    const std::timespec patience{.tv_sec = seconds, .tv_nsec = 0};
    const int number = stopping_ ? 0 : sigtimedwait(&all_, nullptr, &patience);
    if (number == SIGHUP) log::warning("not reloaded: with --central, restart patinad instead");
    stopping_ = stopping_ || number == SIGTERM || number == SIGINT;
    return stopping_;
  }

 private:
  sigset_t all_{};
  bool stopping_ = false;
};

// One connection, until it fails or the daemon is to stop.
void mirror_broker(const Config& config, SiteMirror& mirror, AwaitedSignals& signals) {
  mqtt::Session::Options options{.settings = config.mqtt};
  // The configured id is never used, since that would end a gateway's session and lose its queue.
  options.settings.client_id = fmt::format("patinad-central-{:06x}", std::random_device()() >> 8);
  options.on_message = [&mirror](std::string_view topic, std::string_view payload, bool) {
    mirror.take(topic, payload);
  };
  options.give_up = [&signals] {
    service::feed_watchdog();
    return signals.stopping(0);
  };
  mqtt::Session session(options);
  mirror.note_connected();
  for (const std::string& filter : mirror.filters()) {
    try {
      // At QoS 1, a broker drops the retained messages that do not fit in its queue, unseen.
      session.subscribe(filter, 0);
    } catch (const mqtt::RefusalError&) {
      // A central broker may well allow only the bridged topics.
      if (!filter.starts_with(config.decoder.prefix)) throw;
    }
  }
  log::info("connected to {}", config.mqtt.broker);
  service::set_status("connected to " + config.mqtt.broker);
  while (!signals.stopping(1)) {
    service::feed_watchdog();
    session.poll();
  }
}

}  // namespace

void run_central(const ConfigSources& sources) {
  std::signal(SIGPIPE, SIG_IGN);
  AwaitedSignals signals;
  const Config config = load_daemon_config(sources);
  if (config.http.listen == "off") throw Error("--central only serves a page, so it needs --http");
  mqtt::settle_proxy(config.mqtt);
  log::set_level(config.log_level);

  SiteMirror mirror({.prefix = config.decoder.prefix, .silent_after = config.silent_after});
  const Server server(server_options(config.http), central_routes(mirror, wall_clock));
  log::info("patinad {} shows the sites of {}", version(), config.mqtt.broker);
  log::info("the page is at {}", server.address());
  service::ready();

  constexpr std::time_t kSecondsBetweenAttempts = 2;
  std::string last_failure;
  do {
    service::feed_watchdog();
    try {
      mirror_broker(config, mirror, signals);
    } catch (const Error& error) {
      mirror.note_disconnected();
      service::set_status(error.what());
      if (!signals.stopping(0) && std::exchange(last_failure, error.what()) != error.what()) {
        log::rate_limited(last_failure + "; trying again");
      }
    }
  } while (!signals.stopping(kSecondsBetweenAttempts));
  service::stopping();
  log::info("stopped");
}

}  // namespace patina
