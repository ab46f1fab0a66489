#pragma once

#include <string>
#include <string_view>

#include "core/domain/input.h"
#include "core/domain/notices.h"

namespace patina {

// Appended to any topic, it carries the same message as protobuf.
inline constexpr std::string_view kProtobufSuffix = "/pb";

// Where each message goes. Names must have passed check_name().
class Topics {
 public:
  explicit Topics(std::string prefix) : prefix_(std::move(prefix)) {}

  // Every topic of a kind begins with its prefix here.
  std::string inputs() const { return prefix_ + "/in/"; }
  std::string outputs() const { return prefix_ + "/out/"; }
  std::string gateways() const { return prefix_ + "/gateway/"; }

  std::string input(std::string_view platform, const Input& input) const;

  std::string forecast(std::string_view platform, std::string_view panel, Kind kind) const;
  std::string plan(std::string_view platform, std::string_view panel) const;
  std::string event(std::string_view platform, std::string_view panel) const;
  std::string alarm(const Alarm& alarm) const;
  std::string status(std::string_view platform) const;
  // An empty panel gives the platform's own.
  std::string exposure(std::string_view platform, std::string_view panel) const;
  std::string receipt(std::string_view platform) const;
  std::string gateway_status(std::string_view id) const;

 private:
  std::string prefix_;
};

}  // namespace patina
