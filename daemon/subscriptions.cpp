#include "daemon/subscriptions.h"

#include <utility>

#include "core/base/text.h"
#include "core/store/meta.h"

namespace patina {
namespace {

std::set<std::string> wanted_filters(const Config& config) {
  const std::string own_inputs = config.decoder.prefix + "/in/";
  std::set<std::string> filters;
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

std::set<std::string> remembered_filters(const store::Store& store) {
  store::Connection db = store::open_for_reading(store.path());
  const std::string lines = store::read_meta(db, store::meta::kSubscriptions);
  std::set<std::string> filters;
  for (const std::string_view line : split(lines, '\n')) {
    if (!line.empty()) filters.emplace(line);
  }
  return filters;
}

}  // namespace

Subscriptions::Subscriptions(store::Store& store, SharedState& shared)
    : store_(store), retries_(shared), remembered_(remembered_filters(store)) {}

void Subscriptions::update(mqtt::Session& session, const Config& config) {
  wanted_ = wanted_filters(config);
  downgraded_ = interrupted_ = false;
  Filters all = remembered_;
  all.insert(wanted_.begin(), wanted_.end());
  remember(all);

  // New ones first, so that a topic that both match is never without a subscription.
  for (const bool is_wanted : {true, false}) {
    for (const std::string& filter : all) {
      if (wanted_.contains(filter) == is_wanted && !retries_.contains(filter))
        request(session, filter);
    }
  }
}

void Subscriptions::retry_one(mqtt::Session& session) {
  if (const auto filter = retries_.take_due()) request(session, *filter);
}

void Subscriptions::request(mqtt::Session& session, const std::string& filter) {
  try {
    if (wanted_.contains(filter)) {
      downgraded_ |= session.subscribe(filter) == 0;
    } else {
      session.unsubscribe(filter);
    }
  } catch (const mqtt::RefusalError& refusal) {
    return retries_.note_refusal(filter, refusal.what());
  } catch (const mqtt::ConnectionError& error) {
    interrupted_ = true;
    if (retries_.contains(filter)) {
      retries_.note_hang_up(
          filter,
          fmt::format(
              "the broker seems to refuse the filter {}: this happened twice when it was sent: {}",
              filter, error.what()));
    } else {
      retries_.suspect(filter);
    }
    throw;
  }
  retries_.note_success(filter);
  if (wanted_.contains(filter)) return;
  Filters rest = remembered_;
  rest.erase(filter);
  remember(std::move(rest));
}

// Nothing is written unless the filters changed, so a full disk does not stop a reconnection.
void Subscriptions::remember(Filters filters) {
  if (filters == remembered_) return;
  const std::string lines = join(std::vector(filters.begin(), filters.end()), "\n");
  store_.write(store::Store::Sync::now, [&lines](store::Connection& db) {
    store::write_meta(db, store::meta::kSubscriptions, lines);
  });
  remembered_ = std::move(filters);
}

}  // namespace patina
