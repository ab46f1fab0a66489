#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/formats/sparkplug/node.h"

namespace patina::sparkplug {

// Pieces of a Host's state, by key. An empty one stands for a piece that is gone.
using StatePieces = std::map<std::string, std::string>;

// The sessions of all edge nodes, as a Sparkplug host application keeps them. It reads no clock, so
// the same messages give the same samples, live or from a capture.
class Host {
 public:
  // Past this many nodes and devices together, a node is forgotten: first those that no source
  // uses, and of those the one that has been silent for longest.
  static constexpr std::size_t kMostEntries = 25'000;

  // A piece that cannot be read is passed over, as if its birth had not been seen.
  explicit Host(const StatePieces& stored = {});

  // Puts the pieces that the message has changed into `changes`.
  Outcome receive(const Incoming& message, StatePieces& changes);

  using NodeId = std::pair<std::string, std::string>;  // The group and the node.
  const std::map<NodeId, Node>& nodes() const { return nodes_; }

 private:
  void restore(const std::string& key, const std::string& piece);
  void forget_a_node(const NodeId& other_than, StatePieces& changes);

  std::map<NodeId, Node> nodes_;
  std::size_t devices_ = 0;
};

}  // namespace patina::sparkplug
