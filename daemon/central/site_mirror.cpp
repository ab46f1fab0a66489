#include "daemon/central/site_mirror.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/base/text.h"
#include "core/formats/outputs/outputs.h"
#include "daemon/central/mirrored_platform.h"

namespace patina {
namespace {

constexpr std::string_view kBridged = "sites/";
// No bridged site can have this name, since it has a slash.
constexpr std::string_view kUnbridgedSite = "/";
constexpr std::size_t kMostSites = 1000;
constexpr std::size_t kMostLostTopics = 64;  // Of one site.
constexpr std::size_t kLongestTopic = 1024;
// Each message copies its platform's view. One with 256 panels and every kind takes less than this.
constexpr std::size_t kMostPlatformBytes = std::size_t{1} << 20;

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::size_t gateway_bytes(const GatewayStatus& status) {
  return sizeof(status) + 2 * status.id.size() + status.http.size();
}

}  // namespace

std::vector<std::string> SiteMirror::filters() const {
  std::vector<std::string> all;
  for (const char* topic : {"out/+/+/plan", "out/+/+/forecast/+", "out/+/+/alarm/+",
                            "out/+/alarm/silent", "out/+/status", "gateway/+/status"}) {
    all.push_back(fmt::format("{}+/{}/{}", kBridged, options_.prefix, topic));
    all.push_back(fmt::format("{}/{}", options_.prefix, topic));
  }
  all.push_back(fmt::format("{}+/link", kBridged));
  return all;
}

void SiteMirror::note_connected() {
  const MutexLock lock(mutex_);
  sites_.clear();
  bytes_ = 0;
  lost_a_site_ = false;
  connected_ = true;
}

void SiteMirror::note_disconnected() {
  const MutexLock lock(mutex_);
  connected_ = false;
}

void SiteMirror::take(std::string_view topic, std::string_view payload) {
  if (topic.size() > kLongestTopic) return;
  std::string_view rest = topic;
  std::string_view name = kUnbridgedSite;
  if (!rest.starts_with(options_.prefix + '/') && remove_prefix(rest, kBridged)) {
    name = rest.substr(0, rest.find('/'));
    if (name.empty() || !remove_prefix(rest, std::string(name) + '/')) return;
  }
  const bool is_link = rest == "link";
  if (!is_link && !remove_prefix(rest, options_.prefix + '/')) return;
  const std::vector<std::string_view> levels = split(rest, '/');
  const bool is_gateway = levels.size() == 3 && levels[0] == "gateway" && levels[2] == "status";
  const bool is_output =
      levels.size() > 2 && levels[0] == "out" && is_mirrored(std::span(levels).subspan(2));
  if (!is_link && !is_gateway && !is_output) return;

  const MutexLock lock(mutex_);
  if (!sites_.contains(name) && sites_.size() == kMostSites) {
    lost_a_site_ = true;
    return;
  }
  const auto entry = sites_.try_emplace(std::string(name)).first;
  Mirrored& site = entry->second;
  if (is_link) {
    site.bridge_up = payload.empty() ? std::nullopt : std::optional(payload == "1");
  } else {
    const bool kept = payload.size() <= kMostPlatformBytes &&
                      (is_gateway ? take_gateway(site, levels[1], payload)
                                  : take_output(site, std::span(levels).subspan(1), payload));
    site.note_outcome(topic, kept);
  }
  if (site.empty()) sites_.erase(entry);
}

void SiteMirror::Mirrored::note_outcome(std::string_view topic, bool kept) {
  const std::size_t hash = std::hash<std::string_view>()(topic);
  if (kept) {
    lost.erase(hash);
  } else if (lost.size() < kMostLostTopics) {
    lost.insert(hash);
  } else if (!lost.contains(hash)) {
    lost_many = true;
  }
}

bool SiteMirror::resize(std::size_t before, std::size_t after) {
  if (after > kMostPlatformBytes || bytes_ - before + after > options_.most_bytes) return false;
  bytes_ = bytes_ - before + after;
  return true;
}

bool SiteMirror::take_gateway(Mirrored& site, std::string_view id, std::string_view payload) {
  if (const auto old = site.gateways.find(id); old != site.gateways.end()) {
    resize(gateway_bytes(old->second), 0);
    site.gateways.erase(old);
  }
  if (payload.empty()) return true;
  std::optional<GatewayStatus> status = read_gateway_status(payload);
  if (!status || status->id != id || !resize(0, gateway_bytes(*status))) return false;
  site.gateways.emplace(id, std::move(*status));
  return true;
}

bool SiteMirror::take_output(Mirrored& site, Levels levels, std::string_view payload) {
  const std::string name(levels.front());
  const auto old = site.platforms.find(name);
  const bool known = old != site.platforms.end();
  // A platform counts as retired until its status has come.
  PlatformView view = known ? *old->second : PlatformView{.status = {name}, .retired = true};
  if (!apply_output(view, levels.subspan(1), payload)) return false;
  if (!resize(known ? bytes_of(*old->second) : 0, holds_nothing(view) ? 0 : bytes_of(view))) {
    return false;
  }
  if (holds_nothing(view)) {
    site.platforms.erase(name);
  } else {
    site.platforms[name] = std::make_shared<const PlatformView>(std::move(view));
  }
  return true;
}

// A broker that has crashed can bring back a link that says 1, so the readings must be recent too.
Link SiteMirror::link_of(const Mirrored& site, bool bridged, Time now) const {
  if (!connected_ || (bridged && !site.bridge_up)) return Link::unknown;
  if (site.bridge_up == false) return Link::cut_off;
  const auto is_online = [](const auto& gateway) { return gateway.second.online; };
  if (site.gateways.empty() || !std::ranges::all_of(site.gateways, is_online)) return Link::offline;
  if (site.lost_many || !site.lost.empty()) return Link::incomplete;
  std::optional<Time> newest;
  for (const auto& [name, view] : site.platforms) {
    newest = std::max(newest, view->status.last_reading);
  }
  return newest && now - *newest > options_.silent_after ? Link::silent : Link::connected;
}

std::vector<SiteView> SiteMirror::sites(Time now) const {
  const MutexLock lock(mutex_);
  std::vector<SiteView> views;
  views.reserve(sites_.size());
  for (const auto& [name, site] : sites_) {
    const bool bridged = name != kUnbridgedSite;
    SiteView view{.name = bridged ? name : "(this broker)", .link = link_of(site, bridged, now)};
    for (const auto& [id, gateway] : site.gateways) view.gateways.push_back(gateway);
    for (const auto& [id, platform] : site.platforms) view.fleet.push_back(platform);
    views.push_back(std::move(view));
  }
  return views;
}

std::vector<std::string> SiteMirror::problems() const {
  const MutexLock lock(mutex_);
  std::vector<std::string> sentences;
  if (!connected_) sentences.emplace_back("Not connected to the broker.");
  if (lost_a_site_) sentences.push_back(fmt::format("Only {} sites are shown.", kMostSites));
  return sentences;
}

}  // namespace patina
