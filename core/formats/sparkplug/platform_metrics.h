#pragma once

#include <map>
#include <string>

#include "core/domain/notices.h"
#include "core/formats/sparkplug/payload.h"

namespace patina::sparkplug {

struct TypedValue {
  DataType type = DataType::unknown;
  Metric::Value value;

  bool operator==(const TypedValue&) const = default;
};
using NamedValues = std::map<std::string, TypedValue>;

// A platform's status, forecasts, plans and alarms, named like their topics and fields, as in
// "left/forecast/coating/p50". The fields that a dashboard needs are there even while they are
// null.
NamedValues metrics_of(const PlatformView& view);

}  // namespace patina::sparkplug
