#include <gmock/gmock.h>

#include "tests/support/process.h"

namespace patina::test {
namespace {

constexpr const char* kUntidyLog =
    "Quay\nDate;RH (%);Battery;ZRA b (nA);ZRA a (nA)\n"
    "13/03/2025 10:00;400;3;10;20\n13/03/2025 09:00;81,5;3;420;\n13/03/2025 09:00;81,5;3;;5\n";

TEST(Read, PrintsTheCanonicalFormAndTellsHowItGotThere) {
  const Finished read = run_patina({"read", "-", "--timezone", "Europe/Rome"}, kUntidyLog);
  EXPECT_EQ(read.status, 0);
  EXPECT_EQ(read.out,
            "time,rh,temperature,conductance,zra_a,zra_b\n"
            "2025-03-13T08:00:00Z,81.5,,,0.005,0.42\n"
            "2025-03-13T09:00:00Z,,,,0.02,0.01\n");
  for (const char* told : {"zra_b: column 4, \"ZRA b (nA)\", in nA", "skipped columns: \"Battery\"",
                           "standard input:3: rh: 400 %", "were sorted", "merged 1 row"}) {
    EXPECT_THAT(read.err, testing::HasSubstr(told));
  }
  EXPECT_EQ(run_patina({"read", "-"}, read.out).out, read.out);
}

TEST(Read, ItsJsonIsALogToo) {
  const Finished json = run_patina({"read", "-", "--format", "json"}, kUntidyLog);
  EXPECT_THAT(json.out, testing::StartsWith("{"));
  EXPECT_EQ(run_patina({"read", "-"}, json.out).out, run_patina({"read", "-"}, kUntidyLog).out);
}

TEST(Read, JoinsFilesOnlyWhenToldTo) {
  const Scratch scratch;
  const std::string march = scratch.write("march.csv", "time,rh\n1741852800,50\n");
  const std::string april = scratch.write("april.csv", "time,rh\n1741852800,60\n");
  EXPECT_THAT(run_patina({"read", march, april}).err, testing::HasSubstr("--platform"));
  const Finished joined = run_patina({"read", march, april, "--platform", "quay"});
  EXPECT_EQ(joined.out, "time,rh,temperature,conductance\n2025-03-13T08:00:00Z,60,,\n");
  EXPECT_THAT(joined.err, testing::HasSubstr("1 conflict"));
}

TEST(Read, NamesThePlatformsOfACaptureThatHasSeveral) {
  const Scratch scratch;
  const std::string config =
      scratch.write("patina.toml", "[[sources]]\ntopic = 'yard/{platform}/{panel}'\nzra = ''\n");
  const std::string capture =
      "1741852800.5 yard/mast/a 2\n1741852801 yard/hull/b unavailable\n1741852802 yard/hull/b 3\n";
  const Finished read = run_patina({"read", "--config", config, "-"}, capture);
  EXPECT_EQ(read.out,
            "platform,time,rh,temperature,conductance,zra_a,zra_b\n"
            "hull,2025-03-13T08:00:02Z,,,,,3\n"
            "mast,2025-03-13T08:00:00.500Z,,,,2,\n");
  EXPECT_THAT(read.err, testing::Not(testing::HasSubstr("warning")));
  EXPECT_EQ(run_patina({"read", "-"}, read.out).out, read.out);
  const Finished json = run_patina({"read", "--config", config, "-", "--format", "json"}, capture);
  EXPECT_EQ(run_patina({"read", "-"}, json.out).out, read.out);
}

TEST(Read, TheTimezoneAppliesToEveryTimeOfACapture) {
  const Scratch scratch;
  const std::string config = scratch.write(
      "patina.toml",
      "[[sources]]\ntopic = 'a/{platform}'\ntime = '/at'\ntimezone = 'Europe/Oslo'\nrh = '/rh'\n");
  const Finished read = run_patina({"read", "--config", config, "--timezone", "Asia/Tokyo", "-"},
                                   R"(a/p {"at": "2025-03-13T10:00:00", "rh": 1}
patina/v1/in/p/readings {"time": "2025-03-13T11:00:00", "rh": 2}
2025-03-13T12:00:00 patina/v1/in/p/readings {"rh": 3}
)");
  EXPECT_EQ(read.out,
            "time,rh,temperature,conductance\n2025-03-13T01:00:00Z,1,,\n"
            "2025-03-13T02:00:00Z,2,,\n2025-03-13T03:00:00Z,3,,\n");
  EXPECT_THAT(read.err, testing::HasSubstr("in place of the sources' timezone"));
}

TEST(Read, PrintsNothingWhenItFails) {
  for (const char* log : {"", "time,rh\n", "time,rh\n01/02/2025,50\n"}) {
    const Finished read = run_patina({"read", "-"}, log);
    EXPECT_EQ(read.status, 1) << log;
    EXPECT_EQ(read.out, "") << log;
  }
  EXPECT_EQ(run_patina({"read", "-", "--unit", "rh=furlong"}, "time,rh\n1741852800,50\n").status,
            2);
}

}  // namespace
}  // namespace patina::test
