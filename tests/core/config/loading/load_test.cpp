#include "core/config/load.h"

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/errors.h"
#include "tests/support/files.h"

namespace patina {
namespace {

using testing::HasSubstr;

class Loading : public testing::Test {
 protected:
  Config load(std::string_view toml, std::vector<std::string> overrides = {}) const {
    return load_config(
        {.file = folder.write("patina.toml", toml), .overrides = std::move(overrides)});
  }
  std::string error(std::string_view toml) const {
    return test::error_from([&] { load(toml); });
  }

  test::Scratch folder;
  const std::string model = "model = '" + test::source_path("tests/fixtures/model-v1.toml") + "'\n";
};

TEST_F(Loading, TheProfileLiesUnderTheFileAndTheFileUnderTheOverrides) {
  const Config config =
      load("max_gap = '1h'\n[zra]\nfloor_ua = 1\n", {"max_gap=2h", "profile=chamber"});
  EXPECT_EQ(config.setup.settings.forecast.max_gap, 2 * kHour);
  EXPECT_EQ(config.setup.settings.extraction.floor_ua, 1);
  EXPECT_EQ(config.setup.settings.lead_time, 7 * kDay);
  EXPECT_EQ(load("alarms.lead_time = '3d'", {"profile=chamber"}).setup.settings.lead_time,
            3 * kDay);
}

TEST_F(Loading, AModelBringsItsProfileAndKeepsItsEvents) {
  const Config config = load(model + "profile = 'outdoor'");
  EXPECT_EQ(config.setup.settings.profile, Profile::chamber);
  EXPECT_THAT(config.warnings, testing::ElementsAre(HasSubstr("its own profile")));
  EXPECT_THAT(error(model + "events.corrosion.quantile = 0.123"),
              HasSubstr("the model was fitted with"));
}

TEST_F(Loading, MistakesAreNamedWithTheirLine) {
  EXPECT_THAT(
      error("\n[store]\ndurabilty = 'power'"),
      testing::EndsWith(
          "patina.toml:3: unknown key \"store.durabilty\"; the nearest is \"store.durability\""));
  EXPECT_THAT(error("max_gap = 12h"), HasSubstr("patina.toml:1"));
  EXPECT_THAT(error("zra.floor_ua = nan"), HasSubstr("takes a number"));
  EXPECT_THAT(error("mqtt.prefix = 'a/#'"), HasSubstr("wildcards"));
  EXPECT_THAT(error("[[panel]]\nplatform = 'a'"), HasSubstr("panel of [[panel]]"));
  EXPECT_THAT(error(std::string_view("\xff\xfe#\0", 4)), HasSubstr("UTF-8"));
}

TEST_F(Loading, WhatOnlyLooksSafeIsRefusedWithoutRepeatingASecret) {
  EXPECT_THAT(error("mqtt.ca_file = 'ca.pem'"), HasSubstr("not encrypted"));
  for (const char* toml :
       {"mqtt.broker = 'tcp://me:hunter2@localhost'", "mqtt.password = 'hunter2'"}) {
    EXPECT_THAT(error(toml),
                testing::AllOf(HasSubstr("password_file"), testing::Not(HasSubstr("hunter2"))));
  }
}

TEST_F(Loading, PanelsComeFromTheFileBesideItAndFromItsOwnTables) {
  folder.write("panels.csv", "platform,panel,coating\ndock,1,epoxy\n");
  const Config config = load(
      "\xef\xbb\xbfpanels = 'panels.csv'\r\n[[panel]]\r\nplatform = 'dock'\r\npanel = 1\r\n"
      "coated_at = 2024-05-01\r\nmetal_loss_limit = 20\r\n");
  EXPECT_EQ(config.setup.panels,
            std::vector({PanelEntry{"dock", "1", "epoxy", parse_time("2024-05-01"), 20}}));
}

TEST_F(Loading, WhatADatabaseKeepsGivesTheSameSetup) {
  const Config config = load(
      model +
      "metal_loss.limit = 7.5\n[[panel]]\nplatform = 'a \"b\\'\npanel = 'none'\ncoating = 'µ'");
  const Config again = load_config({.stored = config.setup_text});
  EXPECT_EQ(again.setup.panels, config.setup.panels);
  EXPECT_EQ(again.setup.fingerprint("a \"b\\"), config.setup.fingerprint("a \"b\\"));
  EXPECT_NE(again.setup.fingerprint("a \"b\\"), load(model).setup.fingerprint("a \"b\\"));
}

TEST(Reference, NamesOnlyKeysThatExist) {
  Config config = load_config({});
  Keys keys;
  declare_keys(keys, config);
  std::vector<std::string> real;
  real.reserve(keys.all().size());
  for (const Keys::Key& key : keys.all()) real.push_back(key.name);

  const std::string page = read_file(test::source_path("docs/configuration.md"));
  const std::vector<std::string_view> parts = split(page, '`');
  std::vector<std::string> named;
  // Every second part lies between backticks.
  for (std::size_t i = 1; i < parts.size(); i += 2) {
    const std::string name(parts[i]);
    const bool is_key =
        name.find('.') != std::string::npos &&
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == std::string::npos;
    if (is_key) named.push_back(name);
  }
  EXPECT_THAT(named, testing::SizeIs(testing::Ge(12U)));
  for (const std::string& name : named) {
    EXPECT_THAT(real, testing::Contains(name)) << "docs/configuration.md names an unknown key";
  }
}

}  // namespace
}  // namespace patina
