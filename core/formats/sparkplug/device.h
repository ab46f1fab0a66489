#pragma once

#include <optional>
#include <vector>

#include "core/domain/presence.h"
#include "core/formats/sparkplug/declarations.h"
#include "core/formats/sparkplug/hold.h"

namespace patina::sparkplug {

// What is known of one device, or of an edge node's own metrics.
class Device {
 public:
  struct Findings {
    std::vector<Reject> rejects;
    bool needs_birth = false;
  };

  // Each appends the payload's samples to those of `context`.
  Findings take_birth(const Payload& payload, const Wanted& wanted, const Hold::Context& context);
  Findings take_data(const Payload& payload, const Wanted& wanted, const Hold::Context& context);
  void forget_birth();
  void die();

  Hold& hold() { return hold_; }
  bool has_birth() const { return declared_.has_birth(); }
  bool is_used() const { return used_; }  // It has had a metric that a source wants.
  Presence presence() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(declared_, hold_, used_, dead_);
  }

 private:
  Declarations declared_;
  Hold hold_;
  bool used_ = false;
  bool dead_ = false;
};

}  // namespace patina::sparkplug
