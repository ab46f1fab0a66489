#include "daemon/publisher.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "core/base/text.h"
#include "core/domain/exposure_records.h"
#include "daemon/log.h"

namespace patina {
namespace {

constexpr std::size_t kNoticesAtOnce = 256;

bool holds(const PlatformView& view, const Forecast& forecast) {
  const auto key = [](const Forecast& one) { return std::tie(one.panel, one.kind); };
  const auto match = std::ranges::lower_bound(view.forecasts, key(forecast), {}, key);
  return match != view.forecasts.end() && *match == forecast;
}

std::string protobuf_twin(const std::string& topic) {
  return topic + std::string(kProtobufSuffix);
}

// The records are keyed by panel, with the platform's own under an empty name.
std::map<std::string, Record> exposure_records(const PlatformView* view) {
  std::map<std::string, Record> records;
  if (view == nullptr || view->retired || view->exposure.empty()) return records;
  records[""] = to_record(view->exposure);
  for (const PanelExposure& panel : view->exposure.panels)
    records[panel.entry.panel] = to_record(panel);
  return records;
}

}  // namespace

Publisher::Publisher(mqtt::Session& session, Sender& sender, RetainedTopics& retained,
                     const Config& config, store::Store& store)
    : session_(session),
      sender_(sender),
      retained_(retained),
      config_(config),
      topics_(config.decoder.prefix),
      store_(store),
      reader_(store::open_for_reading(store.path())) {
  sender_.forget_undelivered();
}

// A connection has one will, so a protobuf copy of this could be left saying "online" for ever.
void Publisher::publish(const GatewayStatus& status) {
  sender_.send(session_, {topics_.gateway_status(status.id), to_json(to_record(status)), true});
}

void Publisher::publish(const AddressedReceipt& receipt) {
  send(topics_.receipt(receipt.platform), Schema::receipt, to_record(receipt.receipt));
}

void Publisher::publish(const SharedState::View& view) {
  const std::string& platform = view->status.platform;
  const SharedState::View before = std::exchange(published_views_[platform], view);
  publish_exposure(before.get(), *view);
  for (const Forecast& forecast : view->forecasts) {
    if (before && holds(*before, forecast)) continue;
    retain(topics_.forecast(platform, forecast.panel, forecast.kind), Schema::forecast,
           to_record(forecast));
  }
  for (const auto& slot : view->withdrawn) {
    if (before && std::ranges::binary_search(before->withdrawn, slot)) continue;
    clear(topics_.forecast(platform, slot.first, slot.second));
  }
  publish_plans(before.get(), *view);
  if (!before || before->status != view->status || before->retired != view->retired) {
    if (view->retired) {
      clear(topics_.status(platform));
    } else {
      retain(topics_.status(platform), Schema::status, to_record(view->status));
    }
  }
  if (!published_alarms_) clear_stale(*view);
}

void Publisher::publish_exposure(const PlatformView* before, const PlatformView& view) {
  std::map<std::string, Record> standing = exposure_records(before);
  for (const auto& [panel, record] : exposure_records(&view)) {
    const auto old = standing.extract(panel);
    if (old && old.mapped() == record) continue;
    retain(topics_.exposure(view.status.platform, panel), Schema::exposure, record);
  }
  for (const auto& [panel, record] : standing) clear(topics_.exposure(view.status.platform, panel));
}

void Publisher::publish_plans(const PlatformView* before, const PlatformView& view) {
  const std::string& platform = view.status.platform;
  for (const Plan& plan : view.plans) {
    // A plan that lacks a forecast may be too late, and must not replace the one that stands.
    if (!plan.complete && plan.action != Action::repair) continue;
    const Plan* old = before == nullptr ? nullptr : before->plan_for(plan.panel);
    if (old == nullptr || *old != plan)
      retain(topics_.plan(platform, plan.panel), Schema::plan, to_record(plan));
  }
  // A plan goes with the last of its forecasts.
  std::set<std::string> gone;
  for (const auto& slot : view.withdrawn) {
    if (before == nullptr || !std::ranges::binary_search(before->withdrawn, slot))
      gone.insert(slot.first);
  }
  for (const std::string& panel : gone) {
    if (view.plan_for(panel) == nullptr) clear(topics_.plan(platform, panel));
  }
}

bool Publisher::publish_notices() {
  const auto notices = store::waiting_notices(reader_, last_notice_, kNoticesAtOnce);
  for (const store::Notice& notice : notices) {
    if (const auto* event = std::get_if<EventNotice>(&notice.what)) {
      send(topics_.event(event->platform, event->panel), Schema::event, to_record(*event),
           notice.id);
    } else {
      publish(std::get<store::AlarmState>(notice.what));
    }
    last_notice_ = notice.id;
    unconfirmed_.emplace_back(sender_.sent(), notice.id);
  }
  if (notices.size() == kNoticesAtOnce) return false;
  if (published_alarms_) republish_alarms();
  return true;
}

// Alarms are sent again only after the outbox, whose older news would otherwise replace them.
void Publisher::republish_alarms() {
  const auto told = *std::exchange(published_alarms_, std::nullopt);
  for (const std::string& platform : store::platform_names(reader_)) {
    if (!config_.serves(platform)) continue;
    for (const store::AlarmState& state : store::stored_alarms(reader_, platform)) {
      if (!told.contains(topics_.alarm(state.alarm))) publish(state);
    }
  }
  for (const auto& [platform, view] : published_views_) clear_stale(*view);
  clear_stale(retained_.take_orphans());
}

void Publisher::clear_stale(const PlatformView& view) {
  if (!view.complete) return;
  // An alarm that was raised a moment ago may still be in the outbox.
  for (const Alarm& alarm : view.alarms) retained_.note_published(topics_.alarm(alarm));
  clear_stale(retained_.take_stale(view.status.platform));
}

void Publisher::clear_stale(const std::set<std::string>& topics) {
  if (topics.empty()) return;
  log::rate_limited(fmt::format("clearing {} that this database does not have, such as {}",
                                count_of(topics.size(), "retained topic"), *topics.begin()));
  for (const std::string& topic : topics) set_retained(topic, "");
}

bool Publisher::trim_outbox(Duration interval) {
  const auto now = std::chrono::steady_clock::now();
  if (now - trimmed_at_ < interval) return unconfirmed_.empty() && delivered_.empty();
  while (!unconfirmed_.empty() && unconfirmed_.front().first <= sender_.settled()) {
    const std::int64_t id = unconfirmed_.front().second;
    if (!sender_.take_undelivered(id)) delivered_.push_back(id);
    unconfirmed_.pop_front();
  }
  if (delivered_.empty()) return unconfirmed_.empty();
  trimmed_at_ = now;
  try {
    store_.write(store::Store::Sync::later,
                 [this](store::Connection& db) { store::remove_notices(db, delivered_); });
    delivered_.clear();
  } catch (const store::CorruptError&) {
    throw;
  } catch (const store::StoreError& error) {
    log::debug("the outbox will be cleaned up later: {}", error.what());
  }
  return unconfirmed_.empty() && delivered_.empty();
}

// What could not be removed is sent again, and only removed after that, so the order holds.
void Publisher::rewind_outbox() {
  trim_outbox(Duration(0));
  unconfirmed_.clear();
  delivered_.clear();
  sender_.forget_undelivered();
  last_notice_ = 0;
}

void Publisher::publish(const store::AlarmState& state) {
  const std::string topic = topics_.alarm(state.alarm);
  if (published_alarms_) published_alarms_->insert(topic);
  if (state.standing) {
    retain(topic, Schema::alarm, to_record(state.alarm));
  } else {
    clear(topic);
  }
}

void Publisher::retain(const std::string& topic, Schema schema, const Record& record) {
  set_retained(topic, to_json(record));
  if (config_.mqtt.protobuf) set_retained(protobuf_twin(topic), to_protobuf(schema, record));
}

void Publisher::clear(const std::string& topic) {
  set_retained(topic, "");
  if (config_.mqtt.protobuf) set_retained(protobuf_twin(topic), "");
}

void Publisher::set_retained(const std::string& topic, std::string payload) {
  retained_.note_published(topic);
  sender_.send(session_, {topic, std::move(payload), true});
}

void Publisher::send(const std::string& topic, Schema schema, const Record& record,
                     std::optional<std::int64_t> event_id) {
  sender_.send(session_, {topic, to_json(record)}, event_id);
  if (config_.mqtt.protobuf) {
    sender_.send(session_, {protobuf_twin(topic), to_protobuf(schema, record)}, event_id);
  }
}

}  // namespace patina
