#include <gmock/gmock.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

std::string output_of(const std::vector<std::string>& command) {
  const Finished finished = run(command);
  if (finished.status != 0)
    throw Error("{}:\n{}{}", join(command, " "), finished.out, finished.err);
  return finished.out;
}

TEST(InstalledLibrary, ServesAnOutsideProjectAndExportsNothingElse) {
  const Scratch folder;
  output_of({PATINA_CMAKE, "--install", PATINA_BINARY_DIR, "--component", "library", "--prefix",
             folder.path("prefix")});
  const std::string sanitizers = PATINA_SANITIZE;
  output_of({PATINA_CMAKE, "-S", source_path("deploy/library"), "-B", folder.path("build"),
             "-GNinja", "-DCMAKE_PREFIX_PATH=" + folder.path("prefix"),
             std::string("-DCMAKE_CXX_COMPILER=") + PATINA_COMPILER,
             "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Wpedantic -Werror" +
                 (sanitizers.empty() ? "" : " -fsanitize=" + sanitizers)});
  output_of({PATINA_CMAKE, "--build", folder.path("build")});
  EXPECT_THAT(output_of({folder.path("build/example")}),
              testing::ContainsRegex("dock-1/left metal_loss: ok, about [0-9.]+ days left"));

  const std::string library(
      trim(output_of({"find", folder.path("prefix"), "-name", "libpatina.so"})));
  const std::string symbols =
      output_of({"nm", "-DC", "--defined-only", "--format=just-symbols", library});
  EXPECT_THAT(split(trim(symbols), '\n'),
              testing::Each(testing::MatchesRegex("([a-z ]+ for )?patina::api::.*")));
}

}  // namespace
}  // namespace patina::test
