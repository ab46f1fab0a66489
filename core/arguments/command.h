#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace patina::cli {

// One command's arguments. It wraps CLI11, whose header takes longer to compile than a command.
// A name without dashes is positional.
class Command {
 public:
  class Option {
   public:
    explicit Option(CLI::Option& option) : option_(&option) {}
    Option& required();
    Option& one_of(const std::vector<std::string>& choices);
    Option& within(double low, double high);
    Option& shown_as(const std::string& placeholder);  // FILE, DIR, NAME

   private:
    CLI::Option* option_;
  };

  explicit Command(CLI::App& app) : app_(&app) {}

  Command subcommand(const std::string& name, const std::string& summary);
  void example(const std::string& text);  // Shown under the help.

  // For string, int, double, Time, Duration, optionals of those, and vectors of string,
  // double and Duration. An option that fills a vector is repeated, one value each time.
  template <class T>
  Option option(const std::string& name, T& value, const std::string& help);
  // An option that stands for the setting `key`, and adds "key=value" to `settings`.
  Option shorthand(const std::string& name, const std::string& key,
                   std::vector<std::string>& settings, const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);

  // Gives the arguments to bind options to; they live until `run` has been called with them.
  // It is not called if a subcommand of this one was chosen. To fail, throw Error or UsageError.
  template <class Arguments>
  Arguments& runs(void (*run)(const Arguments&)) {
    auto arguments = std::make_shared<Arguments>();
    on_run([run, arguments] { run(*arguments); });
    return *arguments;
  }

 private:
  void on_run(std::function<void()> run);

  CLI::App* app_;
};

// A program's main(): gives 0 when done, 1 after an Error, and 2 for bad usage.
int run_program(const std::string& name, const std::string& summary, void (*define)(Command&),
                int argc, char** argv);

}  // namespace patina::cli
