#include "core/formats/sparkplug/edge_node.h"

#include <utility>

namespace patina::sparkplug {
namespace {

bool has_folder_of(const std::string& name, const NamedValues& metrics) {
  const std::string folder = name.substr(0, name.rfind('/') + 1);
  const auto first = metrics.lower_bound(folder);
  return first != metrics.end() && first->first.starts_with(folder);
}

}  // namespace

EdgeNode::EdgeNode(std::string group, std::string node, std::uint8_t bd_seq)
    : group_(std::move(group)), node_(std::move(node)), bd_seq_(bd_seq) {}

Outgoing EdgeNode::death() const {
  const Metric bd_seq{std::string(kBdSeqMetric), DataType::int64, std::uint64_t{bd_seq_}};
  return {topic(Topic::Type::death, ""),
          encode({.metrics = {bd_seq}, .uuid = std::string(kOwnUuid)})};
}

Outgoing EdgeNode::birth(NamedValues metrics, Time now) {
  seq_ = 0;
  published_.clear();
  metrics[std::string(kBdSeqMetric)] = {DataType::int64, std::uint64_t{bd_seq_}};
  metrics[std::string(kRebirthMetric)] = {DataType::boolean, false};
  return next(Topic::Type::birth, "", metrics, now);
}

std::optional<Outgoing> EdgeNode::update(const std::string& device, NamedValues metrics, Time now) {
  NamedValues& published = published_[device];
  bool needs_birth = false;
  for (const auto& [name, old] : published) {
    if (has_folder_of(name, metrics)) {
      metrics.try_emplace(name, TypedValue{old.type});
    } else {
      needs_birth = true;
    }
  }
  NamedValues changed;
  for (const auto& [name, fresh] : metrics) {
    const auto old = published.find(name);
    needs_birth |= old == published.end() || old->second.type != fresh.type;
    if (!needs_birth && old->second != fresh) changed.emplace(name, fresh);
  }
  published = std::move(metrics);
  if (needs_birth) return next(Topic::Type::birth, device, published, now);
  if (changed.empty()) return std::nullopt;
  return next(Topic::Type::data, device, changed, now);
}

std::optional<Outgoing> EdgeNode::remove(const std::string& device, Time now) {
  if (published_.erase(device) == 0) return std::nullopt;
  return next(Topic::Type::death, device, {}, now);
}

std::string EdgeNode::topic(Topic::Type type, const std::string& device) const {
  return Topic{group_, type, node_, device}.text();
}

// Data repeats each metric's datatype, because some decoders cannot read a value without it.
Outgoing EdgeNode::next(Topic::Type type, const std::string& device, const NamedValues& metrics,
                        Time now) {
  Payload payload{.time = now, .seq = seq_++, .uuid = std::string(kOwnUuid)};
  payload.metrics.reserve(metrics.size());
  for (const auto& [name, metric] : metrics) {
    payload.metrics.push_back(
        {.name = name, .type = metric.type, .value = metric.value, .time = now});
  }
  return {topic(type, device), encode(payload)};
}

}  // namespace patina::sparkplug
