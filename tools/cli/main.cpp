#include "tools/cli/commands.h"

namespace patina::cli {
namespace {

void add_commands(Command& patina) {
  for (const auto add : {add_replay, add_read, add_simulate, add_fit, add_backtest}) add(patina);
  Command analyze = patina.subcommand("analyze", "Run one method on one table");
  for (const auto add : {add_analyze_hawkes, add_analyze_metal_loss, add_analyze_growth,
                         add_analyze_thickness, add_analyze_surface}) {
    add(analyze);
  }
  for (const auto add :
       {add_plan, add_exposure, add_report, add_record, add_acknowledge, add_status, add_export,
        add_check, add_backup, add_admit, add_void, add_trust, add_retire, add_rename}) {
    add(patina);
  }
}

}  // namespace
}  // namespace patina::cli

int main(int argc, char** argv) {
  return patina::cli::run_program("patina",
                                  "Failure windows from corrosion sensors' logs and databases.",
                                  patina::cli::add_commands, argc, argv);
}
