#include "daemon/subscriptions.h"

#include <set>

#include "core/base/text.h"
#include "core/store/meta.h"

namespace patina {
namespace {

using Filters = std::set<std::string>;

Filters wanted_filters(const Config& config) {
  const std::string own_inputs = config.decoder.prefix + "/in/";
  Filters filters;
  for (const std::string& filter : Decoder(config.decoder).subscriptions()) {
    // Where a source has widened our own filter, narrower ones beside it would bring duplicates.
    if (config.platforms.empty() || !filter.starts_with(own_inputs)) {
      filters.insert(filter);
    } else {
      for (const std::string& name : config.platforms) filters.insert(own_inputs + name + "/#");
    }
  }
  return filters;
}

Filters remembered_filters(const store::Store& store) {
  store::Connection db = store::open_for_reading(store.path());
  const std::string lines = store::read_meta(db, store::meta::kSubscriptions);
  Filters filters;
  for (const std::string_view line : split(lines, '\n')) {
    if (!line.empty()) filters.emplace(line);
  }
  return filters;
}

void remember(store::Store& store, const Filters& filters) {
  const std::string lines = join(std::vector(filters.begin(), filters.end()), "\n");
  store.write(store::Store::Sync::now, [&lines](store::Connection& db) {
    store::write_meta(db, store::meta::kSubscriptions, lines);
  });
}

}  // namespace

void update_subscriptions(mqtt::Session& session, store::Store& store, const Config& config) {
  const Filters wanted = wanted_filters(config);
  // Nothing is written unless the filters changed, so a full disk does not stop a reconnection.
  const Filters known = remembered_filters(store);
  Filters ever = known;
  ever.insert(wanted.begin(), wanted.end());
  if (ever != known) remember(store, ever);

  // New ones first, so that a topic that both match is never without a subscription.
  for (const std::string& filter : wanted) session.subscribe(filter);
  for (const std::string& filter : ever) {
    if (!wanted.contains(filter)) session.unsubscribe(filter);
  }
  if (ever != wanted) remember(store, wanted);
}

}  // namespace patina
