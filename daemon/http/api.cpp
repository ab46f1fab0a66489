#include "daemon/http/api.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "core/base/text.h"
#include "core/formats/payloads/encode.h"
#include "core/report/csv.h"
#include "daemon/http/work_query.h"

namespace patina {
namespace {

// Without this mark, Excel takes a file to be in the computer's own code page.
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

bool fits(const Query& query, std::string_view parameter, std::string_view name) {
  const std::string wanted = query.get(parameter);
  return wanted.empty() || wanted == name;
}

// A 400 if the parameter is given, and names none of the choices.
template <class Choices>
std::optional<Response> refusal(const Query& query, std::string_view parameter,
                                const Choices& choices) {
  const std::string given = query.get(parameter);
  if (given.empty() || choice_named(choices, given)) return std::nullopt;
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto choice : choices) names.emplace_back(name_of(choice));
  return Response{400, fmt::format("{} takes {}\n", parameter, list_of(names, "or"))};
}

std::string csv_of(std::string_view always, const RecordSource& source) {
  std::vector<std::string> columns;
  for (const std::string_view name : split(always, ' ')) columns.emplace_back(name);
  source([&columns](const Record& record) {
    for (const Record::Field& field : record.fields()) {
      if (std::ranges::find(columns, field.name) == columns.end()) columns.push_back(field.name);
    }
  });
  std::string csv = join(columns, ",") + '\n';
  source([&](const Record& record) { csv += csv_row(record, columns) + '\n'; });
  return csv;
}

Record with_site(Record record, const SiteView& site) {
  if (!site.name.empty()) record.add("site", site.name).add("link", name_of(site.link));
  return record;
}

Record plan_record(const WorkItem& item) {
  if (item.plan != nullptr) return to_record(*item.plan);
  return Record()
      .add("platform", item.platform->status.platform)
      .add("panel", item.panel)
      .add("why", fmt::format("No plan has come from the gateway. The panel's state is: {}.",
                              title_of(item.standing)));
}

Response plan_response(std::span<const SiteView> sites, const Query& query, Time now) {
  if (auto refused = refusal(query, "state", kStandings)) return *refused;
  if (auto refused = refusal(query, "due", kPeriods)) return *refused;
  std::vector<WorkItem> items = list_work(sites, now);
  std::erase_if(items, [](const WorkItem& item) { return item.panel.empty(); });
  narrow(items, query);
  // Programs get the order of `patina plan`, which does not depend on today's date.
  const auto planned = std::ranges::stable_partition(
      items, [](const WorkItem& item) { return item.plan == nullptr; });
  std::ranges::stable_sort(planned, is_more_urgent,
                           [](const WorkItem& item) -> const Plan& { return *item.plan; });
  return records_response(query, "platform panel action due kind p_failed p05 p25 p50 p75 p95 why",
                          [&items](const auto& give) {
                            for (const WorkItem& item : items)
                              give(with_site(plan_record(item), *item.site));
                          });
}

template <class Use>
void for_each_platform(std::span<const SiteView> sites, const Query& query, const Use& use) {
  for (const SiteView& site : sites) {
    if (!fits(query, "site", site.name)) continue;
    for (const auto& platform : site.fleet) {
      if (fits(query, "platform", platform->status.platform)) use(site, *platform);
    }
  }
}

Response alarms_response(std::span<const SiteView> sites, const Query& query, Time /*now*/) {
  return records_response(query, "platform panel kind severity time text", [&](const auto& give) {
    for_each_platform(sites, query, [&](const SiteView& site, const PlatformView& platform) {
      for (const Alarm& alarm : platform.alarms) {
        if (fits(query, "panel", alarm.panel)) give(with_site(to_record(alarm), site));
      }
    });
  });
}

Response platforms_response(std::span<const SiteView> sites, const Query& query, Time /*now*/) {
  return records_response(
      query, "platform last_reading stale faults conflicts set_aside", [&](const auto& give) {
        for_each_platform(sites, query, [&](const SiteView& site, const PlatformView& platform) {
          give(with_site(to_record(platform.status), site));
        });
      });
}

}  // namespace

Response records_response(const Query& query, std::string_view columns,
                          const RecordSource& source) {
  const std::string format = query.get("format");
  if (format == "csv") {
    std::string csv = csv_of(columns, source);
    if (query.get("bom") == "1") csv.insert(0, kByteOrderMark);
    return {200, std::move(csv), "text/csv; charset=utf-8"};
  }
  if (!format.empty() && format != "json") return {400, "format takes json or csv\n"};
  std::string json = "[";
  source([&json](const Record& record) {
    if (json.size() > 1) json += ",\n";
    json += to_json(record);
  });
  json += "]\n";
  return {200, std::move(json), "application/json"};
}

Response forecasts_response(const FleetViews& fleet, const Query& query) {
  if (auto refused = refusal(query, "kind", kKinds)) return *refused;
  if (auto refused = refusal(query, "state", kStandings)) return *refused;
  const auto wanted = [&query](const Forecast& forecast) {
    return fits(query, "platform", forecast.platform) && fits(query, "panel", forecast.panel) &&
           fits(query, "kind", name_of(forecast.kind)) &&
           (fits(query, "state", name_of(forecast.state)) ||
            fits(query, "state", name_of(standing_of(forecast))));
  };
  return records_response(query, "platform panel kind as_of state state_code p05 p25 p50 p75 p95",
                          [&](const auto& give) {
                            for (const auto& view : fleet) {
                              for (const Forecast& forecast : view->forecasts) {
                                if (wanted(forecast)) give(to_record(forecast));
                              }
                            }
                          });
}

Response inspections_response(const FleetViews& fleet, const Query& query) {
  return records_response(query, "platform panel time finding coating by note",
                          [&](const auto& give) {
                            for (const auto& view : fleet) {
                              const std::string& platform = view->status.platform;
                              if (!fits(query, "platform", platform)) continue;
                              for (const Inspection& inspection : view->inspections) {
                                if (fits(query, "panel", inspection.panel))
                                  give(to_record(platform, inspection));
                              }
                            }
                          });
}

std::vector<HttpRoute> list_routes(const std::function<std::vector<SiteView>()>& sites,
                                   const std::function<Time()>& now) {
  const auto route = [&](std::string path, auto answer) {
    return HttpRoute{
        std::move(path), HttpRoute::Lane::quick,
        [sites, now, answer](const Query& query) { return answer(sites(), query, now()); }};
  };
  return {route("/api/v1/plan", plan_response), route("/api/v1/alarms", alarms_response),
          route("/api/v1/platforms", platforms_response)};
}

}  // namespace patina
