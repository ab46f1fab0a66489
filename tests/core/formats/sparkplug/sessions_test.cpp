// Births, aliases and deaths, and the sources that describe them.

#include <gmock/gmock.h>

#include "core/formats/logs/logs.h"
#include "core/formats/sparkplug/host.h"
#include "tests/core/formats/sparkplug/source_fixture.h"
#include "tests/support/errors.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string kQuay = "[[sources]]\nformat = 'sparkplug'\nrh = 'Air/RH'\n";

TEST_F(SparkplugIn, EachBirthRebuildsTheAliases) {
  begin();
  send(plc.next(Plc::Type::birth, "dock", 1,
                {by_name("Air/RH", 51, kZra), by_name("ZRA/1", 3, kRh)}));
  restart();
  send(plc.data(2, {by_alias(kRh, 4), by_alias(kZra, 52)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {1, 3}, {2, 4}}));
  EXPECT_THAT(rejects, IsEmpty());

  send(plc.node_birth(3));
  send(plc.data(4, {by_alias(kRh, 5)}));
  EXPECT_THAT(rejects, ElementsAre("spBv1.0/quay/DDATA/plc/dock: alias 1: is unknown, because the "
                                   "birth that names it was not seen"));
}

TEST_F(SparkplugIn, OnlyAnAliasThatNoBirthDeclaredIsRejected) {
  begin();
  send(plc.data(1, {by_alias(kBattery, 3.5), by_alias(77, 1), by_alias(kRh, 51)}));
  EXPECT_THAT(rejects, ElementsAre(HasSubstr("alias 77: is unknown, because the last birth")));
  EXPECT_EQ(rh(), (Series{{0, 50}, {1, 51}}));
}

TEST_F(SparkplugIn, AnAliasThatIsDoubtfulNamesNothing) {
  send(plc.next(Plc::Type::birth, "dock", 0, {by_name("Air/RH", 50, 1), by_name("Fan", 9, 1)}));
  send(plc.data(1, {by_alias(1, 10)}));
  send(plc.birth(2, 51, 2));
  send({plc.birth(3, 52, 2).topic, "\xff\xff"});
  send(plc.data(4, {by_alias(kRh, 10)}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {2, 51}}));
  EXPECT_THAT(rejects, ElementsAre(HasSubstr("alias 1"), HasSubstr("not Sparkplug B protobuf"),
                                   HasSubstr("alias 1")));
}

TEST_F(SparkplugIn, AFieldThatIsAddedLaterAwaitsTheNextBirth) {
  configure(kQuay + "topic = 'spBv1.0/#'");
  begin();
  configure(kQuay + "topic = 'spBv1.0/#'\nzra.left = 'ZRA/1'");
  send(plc.data(1, {by_alias(kRh, 51), by_alias(kZra, 3)}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {1, 51}}));
  EXPECT_THAT(rejects, ElementsAre(HasSubstr("alias 2: is unknown until the next birth")));
}

TEST_F(SparkplugIn, AFieldThatIsTakenOutAndPutBackHasNoOldValue) {
  const DecoderOptions whole = options;
  begin();
  configure(kQuay + "topic = 'spBv1.0/#'");
  send(plc.data(10, {by_alias(kRh, 51), by_alias(kZra, 3), by_alias(kBattery, 3.5)}));
  options = whole;
  restart();
  send(plc.data(20, {by_alias(kRh, 52)}));
  send(plc.data(30, {by_alias(kZra, 4)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {30, 4}}));
  EXPECT_THAT(rejects, IsEmpty());
}

TEST_F(SparkplugIn, NamedMetricsNeedNoBirthAndANodesOwnAreItsPlatforms) {
  send(plc.data(0, {by_name("Air/RH", 50), by_name("ZRA/2", 420)}, ""));
  EXPECT_THAT(inputs["plc"],
              ElementsAre(Input(Reading{.time = plc.at(0), .rh = 50, .zra = {{"right", 0.42}}})));
}

TEST_F(SparkplugIn, ADeathCountsOnlyWithTheBirthsBdSeq) {
  send(plc.node_birth(0, 7));
  send(plc.birth(0, 50, 2));
  send(plc.node_death(6));
  send(plc.node_death(8));
  EXPECT_EQ(presence["dock"], Presence::State::holding);
  EXPECT_THAT(restart(), IsEmpty());

  send(plc.node_death(7));
  EXPECT_EQ(presence["dock"], Presence::State::dead);
  EXPECT_EQ(restart()["dock"], (Presence{Presence::State::dead, plc.at(0)}));
  send(plc.node_birth(5, 8));
  EXPECT_EQ(presence["dock"], Presence::State::dead);
  send(plc.birth(5, 50, 2));
  EXPECT_EQ(presence["dock"], Presence::State::holding);
}

TEST_F(SparkplugIn, AfterLostMessagesALaterBdSeqCountsToo) {
  send(plc.node_birth(0, 255));
  send(plc.birth(0, 50, 2));
  plc.seq = 9;
  send(plc.data(1, {by_alias(kRh, 51)}));
  send(plc.node_death(254));
  EXPECT_EQ(presence["dock"], Presence::State::holding);
  send(plc.node_death(0));
  EXPECT_EQ(presence["dock"], Presence::State::dead);
}

TEST_F(SparkplugIn, RetainedMessagesOnlySupplyMissingAliases) {
  const sparkplug::Outgoing birth = plc.birth(0, 50, 2);
  send(birth, true);
  send(plc.data(600, {by_alias(kRh, 51)}));
  send(birth, true);
  send(plc.node_death(), true);
  send(plc.data(610, {by_alias(kZra, 3)}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {600, 51}, {610, 51}}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {610, 3}}));
}

TEST_F(SparkplugIn, ARebirthIsAskedForOnlyIfAllowedAndSeldom) {
  const auto asked_at = [this](double minute) {
    arrival = plc.at(minute);
    return send(plc.data(minute, {by_alias(kRh, 50)})).sessions.rebirth_topic;
  };
  EXPECT_EQ(asked_at(0), "");
  configure(kQuay + "topic = 'spBv1.0/quay/#'\nrebirth = true");
  EXPECT_EQ(asked_at(1), "spBv1.0/quay/NCMD/plc");
  restart();
  EXPECT_EQ(asked_at(10), "");
  EXPECT_EQ(asked_at(11), "spBv1.0/quay/NCMD/plc");
  begin();
  EXPECT_EQ(asked_at(30), "");
  ++plc.seq;
  EXPECT_EQ(asked_at(31), "spBv1.0/quay/NCMD/plc");
}

TEST_F(SparkplugIn, CommandsStatesAndAGatewaysOwnOutputArePassedOver) {
  configure(kQuay + "topic = 'spBv1.0/#'\nrebirth = true");
  arrival = plc.at(0);
  sparkplug::EdgeNode gateway("quay", "patina", 0);
  send(*gateway.update("dock", {{"Air/RH", {sparkplug::DataType::float64, 50.0}}}, plc.at(0)));
  send(gateway.death());
  send(plc.next(Plc::Type::command, "dock", 0, {by_name("Air/RH", 50)}));
  send({"spBv1.0/STATE/scada", R"({"online": true})"});
  EXPECT_THAT(inputs, IsEmpty());
  EXPECT_THAT(rejects, IsEmpty());
  EXPECT_THAT(stored, IsEmpty());
}

TEST_F(SparkplugIn, ASourceForSomeDevicesStillFollowsTheWholeNode) {
  configure(kQuay + "topic = 'spBv1.0/quay/+/{platform}/cell-{panel}'\nzra = 'ZRA/1'");
  EXPECT_THAT(decoder->subscriptions(), testing::Contains("spBv1.0/quay/+/+/#"));
  send(plc.node_birth(0));
  send(plc.birth(0, 50, 2, "cell-7"));
  send(plc.birth(0, 60, 9, "pump"));
  send(plc.data(1, {by_alias(kZra, 3)}, "cell-7"));
  EXPECT_EQ(series(kZraChannel, "plc"), (Series{{0, 2}, {1, 3}}));
  EXPECT_EQ(std::get<Reading>(inputs["plc"][0]).zra[0].panel, "7");
  EXPECT_THAT(rejects, IsEmpty());
  send(plc.node_death());
  EXPECT_EQ(presence["plc"], Presence::State::dead);
}

TEST_F(SparkplugIn, MistakesInASourceAreNamed) {
  const std::string topic = "topic = 'spBv1.0/quay/#'\n";
  for (const auto& [toml, cause] : std::vector<std::pair<std::string, std::string>>{
           {kQuay + "topic = 'quay/#'", "such as spBv1.0/GROUP/#"},
           {kQuay + "topic = 'spBv1.0/quay'", "such as spBv1.0/GROUP/#"},
           {kQuay + "topic = 'spBv1.0/quay/DDATA/#'", "births and deaths"},
           {kQuay + topic + "zra = 'ZRA/1'", "names no panel"},
           {kQuay + topic + "time = '/ts'", "does not apply to Sparkplug"},
           {"[[sources]]\nformat = 'sparkplug'\n" + topic, "needs one of"},
           {"[[sources]]\ntopic = '{platform}'\nrh = ''\nrebirth = true", "only to Sparkplug"}}) {
    EXPECT_THAT(error_from([&, &text = toml] { configure(text); }), HasSubstr(cause)) << toml;
  }
}

TEST_F(SparkplugIn, TheStateIsBoundedAndKeepsTheNodesThatAreUsed) {
  Plc::Metrics many = {by_name("Air/RH", 50, kRh)};
  for (std::uint64_t tag = 1; tag < 5000; ++tag)
    many.push_back(by_name(fmt::format("Tag {}", tag), 0, 1000 * tag));
  send(plc.next(Plc::Type::birth, "dock", 0, many));
  EXPECT_LT(stored["quay/plc/dock"].size(), 1500U);

  Plc other;
  const auto add_node = [&](const std::string& name, std::size_t devices) {
    other.node = name;
    for (std::size_t device = 0; device < devices; ++device)
      send(other.next(Plc::Type::birth, std::to_string(device), 0, {}));
  };
  add_node("large", sparkplug::Node::kMostDevices + 3);
  EXPECT_EQ(stored.size(), 3 + sparkplug::Node::kMostDevices);
  for (int node = 0; node < 260; ++node) add_node(fmt::format("small-{}", node), 100);
  EXPECT_LE(stored.size(), sparkplug::Host::kMostEntries);
  send(plc.data(1, {by_alias(kRh, 51), by_alias(4'999'000, 1)}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {1, 51}}));
  EXPECT_THAT(rejects, IsEmpty());
}

TEST_F(SparkplugIn, ACaptureInHexadecimalGivesTheSameInputs) {
  std::string capture;
  for (const sparkplug::Outgoing& message :
       {plc.node_birth(0), plc.birth(0, 50, 2, "north dock"),
        plc.data(120, {by_alias(kZra, 3)}, "north dock"), plc.node_death()}) {
    send(message);
    capture += "1741000000.123456789 " + capture_line(message);
  }
  const Scratch folder;
  const auto read = [&](const std::string& text, std::vector<Input>& found) {
    const Logs logs({folder.write("capture.txt", text)}, {.decoder = options});
    return logs.read(
        logs.platforms().at(0), [&found](const Input& input) { found.push_back(input); },
        [&found] { found.clear(); });
  };
  std::vector<Input> found;
  EXPECT_EQ(read(capture, found).rejected, 0U);
  EXPECT_EQ(found.size(), 26U);
  EXPECT_EQ(found, inputs["north dock"]);

  const LogReport raw = read("spBv1.0/quay/NBIRTH/plc \x08\x01\x12 bdSeq\n", found);
  EXPECT_THAT(raw.rejects.at(0).cause, HasSubstr("mosquitto_sub -F"));
}

}  // namespace
}  // namespace patina::test
