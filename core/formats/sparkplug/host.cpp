#include "core/formats/sparkplug/host.h"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <tuple>

#include "core/base/archive.h"
#include "core/base/text.h"

namespace patina::sparkplug {
namespace {

// A piece begins with this. Raise it with any change to a serialize() in this folder, and keep
// reading the old form, or every node would have to be reborn after an upgrade.
constexpr std::uint8_t kPieceVersion = 1;

std::string key_of(const Host::NodeId& node) {
  return node.first + '/' + node.second;
}

std::string key_of(const Host::NodeId& node, const std::string& device) {
  return key_of(node) + '/' + device;
}

template <class State>
std::string to_piece(const State& state) {
  ArchiveWriter archive;
  archive(kPieceVersion, state);
  return archive.take();
}

template <class State>
State from_piece(std::string_view piece) {
  ArchiveReader archive(piece);
  std::uint8_t version = 0;
  State state;
  archive(version, state);
  if (version != kPieceVersion || !archive.at_end()) throw Error("the piece is of another form");
  return state;
}

}  // namespace

Host::Host(const StatePieces& stored) {
  for (const auto& [key, piece] : stored) {
    try {
      restore(key, piece);
    } catch (const Error&) {
      continue;
    }
  }
}

// A node's key sorts before those of its devices.
void Host::restore(const std::string& key, const std::string& piece) {
  const std::vector<std::string_view> names = split(key, '/');
  if (names.size() < 2) return;
  const NodeId id(names[0], names[1]);
  if (names.size() == 2) {
    nodes_.emplace(id, from_piece<Node>(piece));
  } else if (const auto node = nodes_.find(id); node != nodes_.end()) {
    node->second.devices.emplace(names[2], from_piece<Device>(piece));
    ++devices_;
  }
}

Outcome Host::receive(const Incoming& message, StatePieces& changes) {
  const NodeId id(message.topic.group, message.topic.node);
  Node& node = nodes_[id];
  devices_ -= node.devices.size();
  Outcome outcome = node.receive(message);
  devices_ += node.devices.size();

  changes[key_of(id)] = to_piece(node);
  for (const std::string& name : outcome.changed) {
    const auto device = node.devices.find(name);
    changes[key_of(id, name)] = device == node.devices.end() ? "" : to_piece(device->second);
  }
  static_assert(Node::kMostDevices < kMostEntries, "there must be another node to forget");
  while (nodes_.size() + devices_ > kMostEntries) forget_a_node(id, changes);
  return outcome;
}

void Host::forget_a_node(const NodeId& other_than, StatePieces& changes) {
  const auto node = std::ranges::min_element(nodes_, {}, [&other_than](const auto& one) {
    return std::tuple(one.first == other_than, one.second.is_used(), one.second.heard_at());
  });
  changes[key_of(node->first)] = "";
  for (const auto& [name, device] : node->second.devices) changes[key_of(node->first, name)] = "";
  devices_ -= node->second.devices.size();
  nodes_.erase(node);
}

}  // namespace patina::sparkplug
