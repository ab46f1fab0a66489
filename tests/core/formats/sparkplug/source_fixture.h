#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "core/config/load.h"
#include "core/domain/reconciler.h"
#include "core/formats/payloads/encode.h"
#include "tests/core/formats/sparkplug/plc.h"
#include "tests/support/files.h"

namespace patina::test {

// Plays the daemon's part around a decoder: it keeps the inputs, and the state of the sessions.
class SparkplugIn : public testing::Test {
 protected:
  using Series = std::map<double, double>;  // By minute.

  SparkplugIn() { restart(); }

  void configure(const std::string& toml) {
    const Scratch folder;
    options = load_config({.file = folder.write("patina.toml", toml)}).decoder;
    restart();
  }
  std::map<std::string, Presence> restart() { return decoder.emplace(options).restore(stored); }

  Decoded send(const sparkplug::Outgoing& message, bool retained = false) {
    Decoded decoded = decoder->decode({.topic = message.topic,
                                       .payload = message.payload,
                                       .arrival = arrival,
                                       .retained = retained,
                                       .listening_since = listening_since});
    for (const AddressedInput& one : decoded.inputs) inputs[one.platform].push_back(one.input);
    for (const Reject& reject : decoded.rejects) rejects.push_back(reject.message());
    for (const auto& [name, state] : decoded.sessions.presence) presence[name] = state.state;
    for (const auto& [key, piece] : decoded.sessions.state) {
      stored[key] = piece;
      if (piece.empty()) stored.erase(key);
    }
    return decoded;
  }
  void begin(double rh = 50, double zra = 2) {
    send(plc.node_birth(0));
    send(plc.birth(0, rh, zra));
  }

  std::vector<Input> reconciled(const std::string& platform = "dock") {
    std::ranges::stable_sort(inputs[platform], {}, time_of);
    std::vector<Input> all;
    const InputSink keep = [&all](const Input& input) { all.push_back(input); };
    Reconciler reconciler;
    for (const Input& input : inputs[platform]) reconciler.add(input, keep);
    reconciler.finish(keep);
    EXPECT_EQ(reconciler.conflicts(), 0U);
    return all;
  }
  Series series(const Channel& wanted, const std::string& platform = "dock") {
    Series values;
    for (const Input& input : reconciled(platform)) {
      const auto* reading = std::get_if<Reading>(&input);
      if (reading == nullptr) continue;
      for_each_value(*reading, [&](const Channel& channel, auto /*panel*/, double value) {
        if (&channel == &wanted) values[to_seconds(reading->time - plc.start) / 60] = value;
      });
    }
    return values;
  }
  Series zra() { return series(kZraChannel); }
  Series rh() { return series(kRhChannel); }

  DecoderOptions options =
      load_config({.file = source_path("deploy/sources/sparkplug.toml")}).decoder;
  std::optional<Decoder> decoder;
  Plc plc;
  std::optional<Time> arrival;
  std::optional<Time> listening_since;

  std::map<std::string, std::string> stored;
  std::map<std::string, std::vector<Input>> inputs;
  std::vector<std::string> rejects;
  std::map<std::string, Presence::State> presence;
};

}  // namespace patina::test
