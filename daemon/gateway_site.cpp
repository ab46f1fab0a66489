#include "daemon/gateway_site.h"

#include <utility>

#include "core/runtime/recording.h"
#include "core/runtime/stored_fold.h"
#include "daemon/configuration.h"
#include "daemon/log.h"
#include "daemon/writes/token.h"
#include "daemon/writes/write_routes.h"

namespace patina {
namespace {

// The site would answer with an error and go on, but nothing may go on with a damaged database.
void stop_if_corrupt(const std::function<void()>& work) {
  try {
    work();
  } catch (const store::CorruptError& error) {
    log::fatal(error.what());
  }
}

SiteSources sources_for_reading(SharedState& shared, const store::Store& store) {
  const auto config = shared.config();
  SiteSources sources{.topic_prefix = config->decoder.prefix,
                      .broker = mqtt::broker_uri(config->mqtt)};
  sources.fleet = [&shared] {
    auto views = shared.views();
    std::erase_if(views, [](const auto& view) { return view->retired; });
    return views;
  };
  sources.stats = [&shared] { return shared.stats(); };
  sources.setup = [&shared] {
    const auto whole = shared.config();
    return std::shared_ptr<const Setup>(whole, &whole->setup);
  };
  sources.fold = [&store](Platform& platform) {
    stop_if_corrupt([&] {
      store::Connection db = store::open_for_reading(store.path());
      StoredFold(db, platform, StoredFold::Start::first_input).finish(db);
    });
  };
  return sources;
}

}  // namespace

std::unique_ptr<Site> open_gateway_site(SharedState& shared, store::Store& store,
                                        std::function<void()> on_written) {
  const HttpConfig http = shared.config()->http;
  if (http.listen == "off") return nullptr;
  SiteSources sources = sources_for_reading(shared, store);
  if (const auto token = std::bind_front(read_token, http.token_file); !token().empty()) {
    const auto commit = [&shared, &store, on_written = std::move(on_written)](const auto& change) {
      const auto config = shared.config();
      stop_if_corrupt([&] {
        store.write(store::Store::Sync::now, [&](store::Connection& db) { change(db, *config); });
      });
      on_written();
    };
    sources.writes = write_routes({http.hosts, token, log::rate_limited}, commit);
    sources.coatings = [&shared] { return known_coatings(shared.config()->setup); };
  }
  return std::make_unique<Site>(server_options(http), sources);
}

}  // namespace patina
