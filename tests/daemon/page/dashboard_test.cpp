// The queries of the shipped Grafana dashboard.

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <simdjson.h>

#include "core/base/files.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

struct DashboardQuery {
  std::string expression;
  std::string min_step;  // Empty if it sets none.
};

std::vector<DashboardQuery> dashboard_queries() {
  simdjson::dom::parser parser;
  std::vector<DashboardQuery> queries;
  for (const auto panel : parser.load(source_path("deploy/monitoring/grafana.json"))["panels"]) {
    for (const auto target : panel["targets"]) {
      const bool has_step = target["interval"].error() == 0;
      queries.push_back({std::string(target["expr"].get_string().value()),
                         has_step ? std::string(target["interval"].get_string().value()) : ""});
    }
  }
  return queries;
}

// Grafana's rate interval is at least four minimum steps. Without one it can be a minute, which
// holds a single sample, and no rate.
TEST(Dashboard, EachRateHasTheScrapeIntervalAsItsMinimumStep) {
  const std::string scraping = read_file(source_path("deploy/monitoring/prometheus.yml"));
  int rates = 0;
  for (const auto& [expression, min_step] : dashboard_queries()) {
    if (expression.find("$__rate_interval") == std::string::npos) continue;
    ++rates;
    EXPECT_THAT(scraping, testing::HasSubstr("scrape_interval: " + min_step + '\n')) << expression;
  }
  EXPECT_GT(rates, 0);
}

TEST(Dashboard, PromtoolAcceptsEveryQuery) {
  if (run({"promtool", "--version"}).status != 0) GTEST_SKIP() << "promtool is not on the PATH";
  constexpr std::string_view kVariable = "$__rate_interval";
  std::string rules = "groups:\n- name: dashboard\n  rules:\n";
  int count = 0;
  for (auto [expression, min_step] : dashboard_queries()) {
    for (std::size_t at = 0; (at = expression.find(kVariable)) != std::string::npos;) {
      expression.replace(at, kVariable.size(), "4m");
    }
    rules += fmt::format("  - record: query{}\n    expr: '{}'\n", ++count, expression);
  }
  const Scratch folder;
  const Finished checked = run({"promtool", "check", "rules", folder.write("rules.yml", rules)});
  EXPECT_EQ(checked.status, 0) << checked.out << checked.err;
  EXPECT_THAT(checked.out, testing::HasSubstr(fmt::format("{} rules found", count)));
}

}  // namespace
}  // namespace patina::test
