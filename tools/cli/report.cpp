#include <algorithm>
#include <map>
#include <optional>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/report/fleet/fleet_report.h"
#include "core/report/fleet/panel_sheet.h"
#include "core/report/history/platform_history.h"
#include "tools/cli/commands.h"
#include "tools/cli/fleet/fleet_source.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

struct ReportArguments {
  FleetOptions fleet;
  std::string file;
  std::string title = "Fleet report";
  int details = 20;
};

FleetViews forecast_fleet(const FleetSource& source) {
  std::vector<PlatformView> views = source.views();
  std::erase_if(views, [](const PlatformView& view) { return view.retired; });
  // A report has no clock, so a platform is stale if it fell silent before the others.
  std::optional<Time> newest;
  for (const PlatformView& view : views) newest = std::max(newest, view.status.last_reading);
  FleetViews fleet;
  for (PlatformView& view : views) {
    const auto& last = view.status.last_reading;
    view.status.stale = last && *newest - *last > source.config().silent_after;
    fleet.push_back(std::make_shared<const PlatformView>(std::move(view)));
  }
  return fleet;
}

// One more pass over each platform that has any of these panels.
std::vector<PanelSheet> draw_sheets(const FleetSource& source, std::span<const WorkItem> items,
                                    Time now) {
  std::map<std::string, std::vector<std::size_t>> by_platform;
  for (std::size_t i = 0; i < items.size(); ++i) {
    by_platform[items[i].platform->status.platform].push_back(i);
  }
  const std::vector platforms(by_platform.begin(), by_platform.end());
  std::vector<PanelSheet> sheets(items.size());
  Progress progress("Drawing", platforms.size());
  parallel_for(platforms.size(), [&](std::size_t job) {
    const std::string& platform = platforms[job].first;
    const std::vector<std::size_t>& ranks = platforms[job].second;
    std::vector<std::string> names;
    names.reserve(ranks.size());
    for (const std::size_t i : ranks) names.emplace_back(items[i].panel);
    std::optional<PlatformHistory> history;
    source.fold_platform(
        [&]() -> Platform& { return history.emplace(platform, source.setup(), names).platform(); });
    for (const std::size_t i : ranks) {
      const PanelView panel = find_panel(*items[i].platform, items[i].panel).value();
      sheets[i] = {items[i], panel_sheet(panel, history->charts(panel), {now})};
    }
    progress.step();
  });
  return sheets;
}

void write_report(const ReportArguments& arguments) {
  const FleetSource source(arguments.fleet);
  const SiteView site{forecast_fleet(source)};
  const Time now = newest_data(site).value_or(Time());
  const std::vector<WorkItem> items = list_work({&site, 1}, now);
  std::vector<WorkItem> panels = items;
  std::erase_if(panels,
                [](const WorkItem& item) { return !find_panel(*item.platform, item.panel); });
  if (panels.empty()) {
    throw Error("there is no panel to report on: no input has a current or a measurement");
  }
  const auto detailed =
      std::span(panels).first(std::min<std::size_t>(arguments.details, panels.size()));
  const std::vector<PanelSheet> sheets = draw_sheets(source, detailed, now);
  write_result(arguments.file, fleet_report(arguments.title, site, items, now, sheets), ".html");

  note(fmt::format(
      "Wrote {}: {}, {}.", arguments.file, count_of(panels.size(), "panel"),
      sheets.size() == panels.size()
          ? "with charts"
          : fmt::format("with charts for the {} most urgent (see --details)", sheets.size())));
}

}  // namespace

void add_report(Command& parent) {
  Command command = parent.subcommand("report", "Write the fleet and its charts as one HTML file");
  ReportArguments& arguments = command.runs(write_report);
  command.option("-o,--output", arguments.file, "The file to write").required().shown_as("FILE");
  command.option("--title", arguments.title, "The report's heading");
  command
      .option("--details", arguments.details, "How many of the most urgent panels get charts (20)")
      .within(0, 100'000);
  add_fleet_options(command, arguments.fleet);
  add_setup_options(command, arguments.fleet.config);
  command.example("patina report --db patina.db -o fleet.html");
}

}  // namespace patina::cli
