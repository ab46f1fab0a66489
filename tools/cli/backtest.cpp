#include "core/backtest/coating/backtest.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/report/findings/findings.h"
#include "tools/cli/commands.h"
#include "tools/cli/fleet/study.h"

namespace patina::cli {
namespace {

constexpr std::size_t kUsualFolds = 12;

struct BacktestArguments {
  StudyOptions study;
  std::vector<Duration> ages;
  std::optional<int> folds;
  std::optional<int> fit_on;
  bool each = false;
};

backtest::Options backtest_options(const BacktestArguments& arguments, const Study& study) {
  const std::size_t platforms = study.fleet.platforms.size();
  backtest::Options options{
      .ages = arguments.ages,
      .folds = arguments.folds ? static_cast<std::size_t>(*arguments.folds)
                               : std::min(platforms, kUsualFolds),
      .fit_on = arguments.fit_on,
      // A database's own model is no candidate: it was probably fitted to these very panels.
      .keep_model = !arguments.study.fleet.config.model.empty(),
      .calibration = study.calibration};
  if (options.ages.empty()) {
    options.ages = {study.setup.settings.profile == Profile::chamber ? 14 * kDay : 56 * kDay};
  }
  if (platforms < 2 && !options.keep_model) {
    throw Error("too little data: leaving a platform out takes at least two, and there is one");
  }
  if (options.folds > platforms)
    throw Error("--folds is {}, but there are only {} platforms", options.folds, platforms);
  return options;
}

void require_verdicts(const backtest::Result& result, const backtest::Options& options) {
  if (result.cases.empty()) throw Error("too little data: no panel has failed within its log");
  for (std::size_t age = 0; age < options.ages.size(); ++age) {
    if (!result.verdicts(age, backtest::product).empty()) continue;
    throw Error(
        "--at {}: no panel was both logged and sound for that long; the default is 56d, or 14d "
        "with --profile chamber",
        format_duration(options.ages[age]));
  }
}

void run_coating_backtest(const BacktestArguments& arguments) {
  if (std::ranges::any_of(arguments.ages, [](Duration age) { return age <= Duration(0); })) {
    throw UsageError("--at takes an age above zero, such as 14d");
  }
  Study study = load_study(arguments.study);
  backtest::Options options = backtest_options(arguments, study);
  if (!options.keep_model) forget_tuning(study.setup);

  const backtest::Result result = [&] {
    Progress progress("Folds", options.folds);
    options.on_fold = [&] { progress.step(); };
    return backtest::run(study.fleet, study.setup, options);
  }();
  warn(result.warnings);
  require_verdicts(result, options);
  present(findings_of(result, options, arguments.each), arguments.study);
}

}  // namespace

void add_backtest(Command& parent) {
  Command command = parent.subcommand(
      "backtest", "Score coating windows on held-out platforms; or metal loss, or growth");
  auto& arguments = command.runs(run_coating_backtest);
  command
      .option("--at", arguments.ages,
              "Forecast this long after each panel's first reading; may be repeated (14d in a "
              "chamber, else 56d)")
      .shown_as("AGE");
  command
      .option("--folds", arguments.folds,
              "The number of cross-validation folds (one for each platform, up to 12)")
      .within(2, 1e6);
  command.option("--fit-on", arguments.fit_on, "Fit each fold's model to only this many platforms")
      .within(1, 1e6);
  command.flag("--each", arguments.each, "Also give each panel's window and outcome");
  add_study_options(command, arguments.study);
  command.example(
      "patina backtest fleet/logs/*.csv --panels fleet/panels.csv --profile chamber --at 14d");
  add_backtest_metal_loss(command);
  add_backtest_growth(command);
}

}  // namespace patina::cli
