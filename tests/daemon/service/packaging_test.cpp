// The files that the package adds to the programs.

#include <filesystem>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

// Runs at the top of the checkout, with the programs on the PATH.
std::string shell(const std::string& script) {
  const Finished finished = run({"bash", "-euc", R"(cd "$0"; PATH=${1%/*}:$PATH; )" + script,
                                 source_path(""), program_path("patina")});
  EXPECT_EQ(finished.status, 0) << finished.err;
  return finished.out;
}

std::string generated(const std::string& function) {
  return shell("source tools/scripts/manuals.sh; SOURCE_DATE_EPOCH=0; " + function);
}

TEST(Unit, IsExposedByAtMostTwo) {
  const Finished finished = run({"systemd-analyze", "security", "--offline=true", "--threshold=20",
                                 source_path("systemd/patinad.service")});
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
  EXPECT_THAT(finished.out, HasSubstr("Overall exposure level"));
  EXPECT_THAT(finished.err, testing::Not(HasSubstr("patinad.service:"))) << "a line was ignored";
}

TEST(PackagedConfiguration, PinsOnlyTheDatabaseAndTheHostNames) {
  const Scratch folder;
  const std::string file = folder.write("patina.toml", generated("packaged_configuration"));
  const std::string check = "patinad --check --set profile=chamber ";
  EXPECT_EQ(shell(check + "--config " + file),
            shell(check + "--db /var/lib/patina/patina.db --set http.hosts=localhost"));
  EXPECT_THAT(read_file(file), HasSubstr("\n#horizon = \"10950d\"\n"));
}

// The real apt-get, on a tree of its own that has no sources.
TEST(Dev, WaitsForAnotherAptRun) {
  if (access("/usr/bin/apt-get", X_OK) != 0) GTEST_SKIP() << "this system has no apt";
  const Scratch root;
  for (const char* folder :
       {"var/lib/apt/lists/partial", "var/cache/apt/archives/partial", "etc/apt"}) {
    std::filesystem::create_directories(root.path(folder));
  }
  const std::string config = root.write("apt.conf", "Dir \"" + root.path() + "\";\n");
  const int lock = open(root.write("var/lib/apt/lists/lock", "").c_str(), O_RDWR | O_CLOEXEC);
  ASSERT_EQ(lockf(lock, F_TLOCK, 0), 0);

  const std::string script = R"(source "$0"; waiting_for_apt apt-get -qq "$1")";
  const std::string common = source_path("tools/scripts/common.sh");
  const std::vector<std::string> environment = {"APT_CONFIG=" + config, "LC_ALL=C"};
  Process update({"bash", "-c", script, common, "update"}, environment);
  EXPECT_TRUE(eventually([&] { return !update.err().empty(); }));
  EXPECT_THAT(update.err(), HasSubstr("Another program is using apt"));
  close(lock);
  EXPECT_EQ(update.wait(), 0) << update.err();

  Process mistaken({"bash", "-c", script, common, "nonsense"}, environment);
  EXPECT_EQ(mistaken.wait(), 1);
  EXPECT_THAT(mistaken.err(), HasSubstr("Invalid operation"));
}

TEST(ManPages, CoverNestedCommandsLongOptionsAndKeys) {
  const std::string page = generated("patina_page");
  EXPECT_THAT(page, HasSubstr(".SS \\&patina analyze growth "));
  EXPECT_THAT(page, HasSubstr("|\\:thickness|\\:scan\\fR\n\\&Only this kind of input\n"));
  EXPECT_THAT(generated("patinad_page"), HasSubstr("\\fB\\&\\-\\-config FILE\\fR\n\\&A TOML"));
  EXPECT_THAT(generated("configuration_page"), HasSubstr(".SS [store]\n"));
}

TEST(Completion, OffersCommandsOptionsChoicesAndKeys) {
  const auto offers = [](const std::string& line) {
    return shell("set +eu; source deploy/debian/completion.sh; COMP_WORDS=(" + line + R"()
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _patina "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo -n "${COMPREPLY[*]}")");
  };
  EXPECT_EQ(offers("patina sta"), "status");
  EXPECT_EQ(offers("patina analyze gr"), "growth");
  EXPECT_EQ(offers("patina replay log.csv --history --unt"), "--until");
  EXPECT_EQ(offers("patina status --format ''"), "table json");
  EXPECT_EQ(offers("patinad --set store.dur"), "store.durability=");
  EXPECT_EQ(offers("patinad --config ''"), "");
}

}  // namespace
}  // namespace patina::test
