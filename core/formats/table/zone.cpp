#include "core/formats/table/zone.h"

#include <algorithm>
#include <vector>

#include <date/tz.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/stamp.h"

namespace patina {
namespace {

const date::time_zone& find_zone(const std::string& name, std::string_view setting) {
  std::vector<std::string> names;
  try {
    for (const date::time_zone& zone : date::get_tzdb().zones) {
      if (to_lower(zone.name()) == to_lower(name)) return zone;
      names.push_back(zone.name());
    }
  } catch (const std::runtime_error& error) {
    throw Error("{} {} needs the tzdata package: {}", setting, printable(name), trim(error.what()));
  }
  const auto city = std::ranges::find_if(names, [&name](const std::string& zone) {
    return to_lower(zone).ends_with('/' + to_lower(name));
  });
  throw UsageError("{} {} is neither an offset such as +02:00 nor a zone; did you mean {}?",
                   setting, in_quotes(name), city != names.end() ? *city : nearest(name, names));
}

}  // namespace

Zone::Zone(const std::string& name, std::string_view setting) {
  if (const auto offset = parse_offset(name)) {
    offset_ = *offset;
  } else {
    zone_ = &find_zone(name, setting);
  }
}

Zone::Instants Zone::instants(Time local) {
  if (zone_ == nullptr || (local >= from_ && local < until_)) {
    return {true, local - offset_, local - offset_};
  }
  const date::local_info info =
      zone_->get_info(date::local_time<Duration>(local.time_since_epoch()));
  if (info.result == date::local_info::nonexistent) return {false};
  if (info.result == date::local_info::ambiguous) {
    return {true, local - info.first.offset, local - info.second.offset};
  }
  offset_ = info.first.offset;
  from_ = info.first.begin + 2 * kDay;  // Clear of either change, whatever the offsets.
  until_ = info.first.end - 2 * kDay;
  return {true, local - offset_, local - offset_};
}

bool has_offset(std::string_view time) {
  return trim(time).find_first_of("Zz+-", sizeof "2025-03-03" - 1) != std::string_view::npos;
}

}  // namespace patina
