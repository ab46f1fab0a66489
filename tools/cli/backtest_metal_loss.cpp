#include <filesystem>

#include "core/backtest/loss_logs.h"
#include "core/backtest/sister_trials.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/report/charts/damage.h"
#include "tools/cli/analysis/backtest_output.h"
#include "tools/cli/analysis/learning.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct BacktestLossArguments {
  std::vector<std::string> files;
  LogOptions log;
  AnalysisOptions analysis;  // But for its file and its table's options, which are above.
  SeriesOptions series;
  std::optional<double> skip;
  std::optional<double> gain;
  bool to_end = false;
  LearningOptions learning;
};

// A panel of a log, or a group of a table.
struct LossSubject {
  std::string name;
  backtest::LossTable losses;
  Timeline timeline = Timeline::of_days_since(Time{});
  std::string time_label = "days";
};

bool is_series_table(const BacktestLossArguments& arguments) {
  if (arguments.files.size() > 1) return false;
  const auto names_value = [](const std::string& column) { return column.starts_with("value="); };
  // A pipe can be read only once.
  if (arguments.files[0] == "-" || std::filesystem::is_fifo(arguments.files[0]) ||
      !arguments.analysis.by.empty() ||
      std::ranges::any_of(arguments.log.table.columns, names_value)) {
    return true;
  }
  try {
    return Table(arguments.files[0], arguments.log.table).find("value").has_value();
  } catch (const Error&) {
    // The path may be a folder or a capture. If not, reading it as a log says what is wrong.
    return false;
  }
}

std::vector<LossSubject> subjects_of_table(const BacktestLossArguments& arguments,
                                           const Config& config) {
  AnalysisOptions options = arguments.analysis;
  options.file = arguments.files[0];
  const Table table(options.file, arguments.log.table);
  SeriesTable series(table, options.by, with_screening(arguments.series, config.setup.settings));
  series.read_temperatures();
  std::vector<LossSubject> subjects;
  for (const RowGroup& group : series.groups()) {
    if (const auto losses = losses_of(series, group, config.setup.settings.metal_loss.options)) {
      subjects.push_back({group.name.empty() ? options.file : group.name, *losses,
                          timeline_of(series, *losses), series.time_label()});
    }
  }
  warn(table.warnings());
  return subjects;
}

std::vector<LossSubject> subjects_of_logs(const BacktestLossArguments& arguments,
                                          const Config& config) {
  if (arguments.series.negate || arguments.series.time_unit || !arguments.analysis.by.empty()) {
    throw UsageError(
        "--by, --negate and --time-unit are for one table of time and value, not for logs");
  }
  const EngineSettings& settings = config.setup.settings;
  const Logs logs = open_logs(arguments.files, arguments.log, config);
  std::vector<LossSubject> subjects;
  for (const std::string& platform : logs.platforms()) {
    const backtest::LossRecorder fresh(config.setup, platform);
    backtest::LossRecorder recorder = fresh;
    warn(logs.read(
        platform, [&](const Input& input) { recorder.add(input); }, [&] { recorder = fresh; }));
    for (auto& [panel, record] : recorder.finish()) {
      subjects.push_back({fmt::format("{}/{}", platform, panel),
                          {std::move(record), settings.metal_loss.options}});
    }
  }
  return subjects;
}

// The defaults count in days, or in a table's steps where those are longer.
std::vector<backtest::Trial> trials_of(const LossSubject& subject,
                                       const BacktestLossArguments& arguments) {
  const backtest::LossTable& losses = subject.losses;
  if (losses.record.curve.size() < 2) return {};
  const double step = std::max(losses.spacing, 1.0);
  backtest::LossPlan plan;
  plan.limit =
      arguments.to_end ? losses.record.curve.back().value : arguments.series.rising_limit();
  plan.from = arguments.skip ? *arguments.skip * losses.days_per_unit
              : plan.limit   ? 0
                             : plan.from * step;
  plan.gain_days = arguments.gain ? *arguments.gain * losses.days_per_unit : plan.gain_days * step;
  return backtest::loss_trials(losses.record, losses.options, plan);
}

std::string describe_loss_plan(const BacktestLossArguments& arguments) {
  if (arguments.to_end) return "reach each record's last value";
  if (arguments.series.limit) return fmt::format("reach {}", *arguments.series.limit);
  return fmt::format("gain what the record gains on average in {}",
                     arguments.gain ? format_number(*arguments.gain) + " days or units"
                                    : "7 days, or 7 measurements");
}

void backtest_with_sisters(const BacktestLossArguments& arguments, const Config& config) {
  if (arguments.files.size() > 1 || arguments.gain || arguments.skip) {
    throw UsageError("--learn takes one table of time and value, and neither --gain nor --skip");
  }
  AnalysisOptions options = arguments.analysis;
  options.file = arguments.files[0];
  const Table table(options.file, arguments.log.table);
  SeriesTable series(table, options.by, with_screening(arguments.series, config.setup.settings));
  series.read_temperatures();
  series.warn_of_likely_mistakes();
  backtest_learning("Backtest of metal loss", table, series, options, arguments.learning,
                    [&](const RowGroup& group, std::span<const growth::Point> curve, double share) {
                      return backtest::loss_trial(
                          *losses_of(series, group, config.setup.settings.metal_loss.options),
                          arguments.series.rising_limit().value_or(curve.back().value), share);
                    });
}

void backtest_metal_loss(const BacktestLossArguments& arguments) {
  if (int{arguments.to_end} + int{arguments.series.limit.has_value()} +
          int{arguments.gain.has_value()} >
      1) {
    throw UsageError("give only one of --limit, --gain and --to-end");
  }
  const Config config = load(arguments.analysis.config, arguments.log.table);
  if (arguments.learning.learn) {
    backtest_with_sisters(arguments, config);
    return;
  }
  if (!arguments.learning.shares.empty() || !arguments.learning.together.empty()) {
    throw UsageError("--share and --together need --learn");
  }
  const std::vector<LossSubject> subjects = is_series_table(arguments)
                                                ? subjects_of_table(arguments, config)
                                                : subjects_of_logs(arguments, config);
  if (subjects.empty())
    throw Error("there is nothing to score: no galvanic current, and no values");
  std::vector<std::vector<backtest::Trial>> trials(subjects.size());
  parallel_for(subjects.size(),
               [&](std::size_t i) { trials[i] = trials_of(subjects[i], arguments); });

  Backtest backtest{
      .title = "Backtest of metal loss",
      .method = fmt::format("The time to {}, forecast after each day or measurement. Errors and "
                            "widths are medians, as shares of the time that it took.",
                            describe_loss_plan(arguments))};
  std::vector<backtest::Trial> all;
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    const LossSubject& subject = subjects[i];
    all.insert(all.end(), trials[i].begin(), trials[i].end());
    backtest.scores.push_back(
        Record().add("record", subject.name).add_all(to_record(backtest::score(trials[i]))));
    backtest.records.push_back({.heading = subject.name,
                                .charts = {trials_chart(subject.timeline, trials[i],
                                                        "Time left (" + subject.time_label + ')',
                                                        1 / subject.losses.days_per_unit)}});
  }
  if (subjects.size() > 1) {
    backtest.scores.push_back(
        Record().add("record", "all").add_all(to_record(backtest::score(all))));
  }
  if (all.empty()) {
    warn(
        "no forecast was made: the records do not rise, or are too short. For short ones, try "
        "--to-end");
  }
  show_backtest(backtest, arguments.analysis);
}

}  // namespace

void add_backtest_metal_loss(Command& parent) {
  Command command = parent.subcommand(
      "metal-loss",
      "Score metal-loss forecasts against each record's later values; needs no labels");
  auto& arguments = command.runs(backtest_metal_loss);
  command
      .option("FILE", arguments.files,
              "Sensor logs, or one table of time and value; - is a table on standard input")
      .required();
  add_series_options(command, arguments.series);
  command
      .option("--gain", arguments.gain,
              "Forecast the time to gain the average loss of this many days, or units of a numeric "
              "time")
      .within(1e-12, 1e15);
  command.flag("--to-end", arguments.to_end, "Forecast the time to reach each record's last value");
  command.option("--skip", arguments.skip, "How far into each record to start, in days or units")
      .within(0, 1e15);
  add_learning_options(command, arguments.learning);
  add_time_unit_option(command, arguments.series);
  command
      .option("--by", arguments.analysis.by, "One record for each value in this column of a table")
      .shown_as("HEADER");
  command.option("--report", arguments.analysis.report, "Also write charts to an HTML file")
      .shown_as("FILE");
  add_format_option(command, arguments.analysis.output);
  add_log_options(command, arguments.log);
  add_settings_options(command, arguments.analysis.config);
  command.example("patina backtest metal-loss logs/*.csv --report backtest.html");
}

}  // namespace patina::cli
