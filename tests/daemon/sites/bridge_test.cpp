#include <set>

#include <gmock/gmock.h>

#include "core/base/mutex.h"
#include "core/base/text.h"
#include "tests/daemon/sites/shipped_broker.h"
#include "tests/daemon/support/client.h"
#include "tests/daemon/support/fleet.h"

namespace patina::test {
namespace {

// A persistent subscriber to everything at the centre, as a recorder of events would be.
class Recorder {
 public:
  void connect(const ShippedBroker& central) {
    mqtt::Settings settings = central.login("dashboard");
    settings.client_id = "recorder";
    const auto keep = [this](std::string_view topic, std::string_view payload, bool /*retained*/) {
      const MutexLock lock(mutex_);
      heard_[std::string(split(topic, '/').back())].emplace(payload);
    };
    session_.emplace(
        mqtt::Session::Options{.settings = settings, .persistent = true, .on_message = keep});
    session_->subscribe("#");
  }
  void disconnect() { session_.reset(); }

  // The payloads on topics whose last level is this.
  std::set<std::string> heard(const std::string& level) {
    const MutexLock lock(mutex_);
    return heard_[level];
  }

 private:
  Mutex mutex_;
  std::map<std::string, std::set<std::string>> heard_ PATINA_GUARDED_BY(mutex_);
  std::optional<mqtt::Session> session_;
};

struct BridgedSite {
  BridgedSite(const ShippedBroker& central, std::string site_name, std::string site_log)
      : name(std::move(site_name)), log(std::move(site_log)) {
    broker.bridge_to(central, name);
    broker.start();
    daemon = broker.start_daemon();
  }

  std::vector<std::string> replayed(std::vector<std::string> arguments = {}) const {
    arguments.insert(arguments.begin(), {"replay", log, "--set", "profile=chamber"});
    return forecasts_from(arguments);
  }

  std::string name;
  std::string log;
  ShippedBroker broker{"gateway.acl", {"patinad", "operator"}};
  std::unique_ptr<Daemon> daemon;
};

void expect_shown(const ShippedBroker& broker, const std::string& user, const std::string& filter,
                  const std::vector<std::string>& forecasts) {
  ASSERT_FALSE(forecasts.empty());
  const Client client(broker.login(user), filter);
  eventually([&] { return client.forecasts() == forecasts; });
  EXPECT_EQ(client.forecasts(), forecasts) << broker.log();
}

TEST(Bridge, CarriesTwoGatewaysThroughAnOutageOfTheCentre) {
  const Scratch folder;
  const std::string logs = simulate_logs(folder, 2, 10);
  ShippedBroker central("central.acl", {"north", "south", "dashboard"});
  central.start();
  Recorder recorder;
  recorder.connect(central);
  std::array<BridgedSite, 2> sites = {
      {{central, "north", logs + "/chamber-01.csv"}, {central, "south", logs + "/chamber-02.csv"}}};

  const std::string early = "2025-01-09T00:00:00Z";
  for (const BridgedSite& site : sites) {
    site.broker.replay({site.log, "--until", early});
    expect_shown(central, "dashboard", "sites/" + site.name + "/#",
                 site.replayed({"--until", early}));
  }
  const std::size_t events_before = recorder.heard("event").size();
  recorder.disconnect();
  central.stop();

  std::set<std::string> events;
  for (const BridgedSite& site : sites) {
    site.broker.replay({site.log});
    expect_shown(site.broker, "operator", "#", site.replayed());
    std::ranges::copy(site.replayed({"--events"}), std::inserter(events, events.end()));
  }
  ASSERT_GT(events.size(), 2 * events_before);
  // One gateway restarts as well, so its queue has to come back from disk.
  sites[0].broker.stop();
  sites[0].broker.start();

  central.start();
  for (const BridgedSite& site : sites) {
    expect_shown(central, "dashboard", "sites/" + site.name + "/#", site.replayed());
  }
  recorder.connect(central);
  eventually([&] { return recorder.heard("event") == events; });
  EXPECT_EQ(recorder.heard("event"), events);
}

TEST(Bridge, CarriesEveryOutputButReceipts) {
  ShippedBroker central("central.acl", {"north", "dashboard"});
  central.start();
  const Client dashboard(central.login("dashboard"), "#");
  ShippedBroker north("gateway.acl", {"patinad", "dock"});
  north.bridge_to(central, "north");
  north.start();

  Client sensor(north.login("dock"), "#");
  sensor.publish("patina/v1/in/dock/readings", "stays", true);
  Client daemon(north.login("patinad"), "patina/v1/in/#");
  ASSERT_TRUE(eventually([&] { return !daemon.received().empty(); }));
  daemon.publish("patina/v1/out/dock/receipt", "stays");
  for (const std::string topic :
       {"out/dock/1/forecast/growth", "out/dock/1/forecast/growth/pb", "out/dock/1/event",
        "out/dock/1/plan", "out/dock/1/plan/pb", "out/dock/exposure", "out/dock/1/exposure",
        "out/dock/1/alarm/coating", "out/dock/alarm/silent", "out/dock/status",
        "gateway/a/status"}) {
    daemon.publish("patina/v1/" + topic, "goes");
    ASSERT_TRUE(eventually([&] {
      return dashboard.last("sites/north/patina/v1/" + topic) == "goes";
    })) << topic;
  }
  EXPECT_TRUE(dashboard.received("/readings").empty());
  EXPECT_TRUE(dashboard.received("/receipt").empty());
}

TEST(Bridge, ASiteWritesOnlyUnderItsNameAndItsLinkIsShown) {
  ShippedBroker central("central.acl", {"north", "south", "dashboard"});
  central.start();
  const Client dashboard(central.login("dashboard"), "#");
  Client south(central.login("south"), "#");
  south.publish("sites/north/note", "misdirected");
  south.flush();

  {
    ShippedBroker north("gateway.acl", {"patinad"});
    north.bridge_to(central, "north");
    north.start();
    ASSERT_TRUE(eventually([&] { return dashboard.last("sites/north/link") == "1"; }));
  }
  EXPECT_TRUE(eventually([&] { return dashboard.last("sites/north/link") == "0"; }));
  EXPECT_FALSE(dashboard.last("sites/north/note"));
  EXPECT_TRUE(south.received().empty());
}

}  // namespace
}  // namespace patina::test
