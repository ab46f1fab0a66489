#include "core/config/model_file.h"

#include <gmock/gmock.h>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/engine/coating/tracker.h"
#include "tests/support/errors.h"
#include "tests/support/files.h"

namespace patina {
namespace {

// Fitted to a simulated fleet by the first release. Every later one must open it.
std::string first_release() {
  return read_file(test::source_path("tests/fixtures/model-v1.toml"));
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string without_id(const std::string& text) {
  return replaced(text, "\nid = ", "\n# id = ");
}

std::string error_of(const std::string& text) {
  return test::error_from([&] { parse_model(text, "m.toml"); });
}

TEST(ModelFile, OfTheFirstReleaseOpensAndForecasts) {
  const CoatingModel model = parse_model(first_release(), "m.toml");
  EXPECT_EQ(model.profile, Profile::chamber);
  EXPECT_EQ(model.evidence.platforms, 8);

  const PanelContext context{.entry = {.coating = "chromate"}};
  const auto ten_days_of = [&](lifetime::Clock clock) {
    return 10 * model.lifetime.paces[clock].rate;
  };
  const Time start{};
  const Exposure typical{start, start + 10 * kDay,
                         240,   ten_days_of(lifetime::charge),
                         240,   ten_days_of(lifetime::wetness),
                         240,   ten_days_of(lifetime::conductance)};
  const Forecast forecast = CoatingTracker().forecast(context, {}, model, typical.to, typical);
  EXPECT_TRUE(forecast.calibrated);
  EXPECT_EQ(forecast.model, model.id);
  // The simulator's typical chromate coating lasts 43.5 days.
  EXPECT_NEAR(forecast.days_ahead.value().median(), 33.5, 8);
}

TEST(ModelFile, OfVersion1HasSeasonsThatAreUnknownOutdoorsAndNoneInAChamber) {
  const auto site_of = [](const std::string& text) {
    return parse_model(text, "m.toml").lifetime.paces[lifetime::wetness].site;
  };
  EXPECT_EQ(site_of(first_release()), seasons::Profile());
  EXPECT_EQ(site_of(replaced(without_id(first_release()), "\"chamber\"", "\"outdoor\"")),
            seasons::kUnknownSite);
}

TEST(ModelFile, OfVersion2KeepsItsSeasons) {
  const std::string text = read_file(test::source_path("tests/fixtures/model-v2.toml"));
  const CoatingModel model = parse_model(text, "m.toml");
  const seasons::Profile& site = model.lifetime.paces[lifetime::wetness].site;
  EXPECT_GT(site.amplitude(), 0.01);
  EXPECT_LT(site.doubt, seasons::kUnknownSite.doubt);
  EXPECT_EQ(parse_model(format_model(model), "m.toml").lifetime.paces[lifetime::wetness].site,
            site);

  const std::string error =
      error_of(replaced(without_id(text), "harmonics = [", "harmonics = [1,"));
  EXPECT_NE(error.find("seasons.harmonics must have 4 values"), std::string::npos) << error;
}

TEST(ModelFile, KeepsAnyCoatingsNameAndChangesItsIdWithItsContent) {
  CoatingModel model = parse_model(first_release(), "m.toml");
  const std::vector<std::string> names = {"", "007", "1e5", "true", "a.b", R"(5" \n 'µ' ] = #)"};
  auto& coatings = model.lifetime.rules[0].thresholds.by_coating;
  for (const std::string& name : names) coatings[name] = {3, 0.25, 7};

  const CoatingModel saved = parse_model(format_model(model), "m.toml");
  EXPECT_NE(saved.id, model.id);
  EXPECT_EQ(saved.settings, model.settings);
  for (const std::string& name : names) {
    EXPECT_NEAR(saved.lifetime.rules[0].thresholds.by_coating.at(name).location, 3, 1e-5) << name;
  }
}

TEST(ModelFile, CommentsAndLineEndsDoNotChangeItsId) {
  std::string windows = "\xEF\xBB\xBF# Fitted for hangar 4.\r\n";
  for (const char letter : first_release())
    windows += letter == '\n' ? "\r\n" : std::string(1, letter);
  EXPECT_EQ(parse_model(windows, "m.toml").id, parse_model(first_release(), "m.toml").id);
}

TEST(ModelFile, AnEditMustBeOwnedUpTo) {
  const std::string edited = replaced(first_release(), "scale = 1,", "scale = 2,");
  EXPECT_THAT(error_of(edited), testing::StartsWith("m.toml:3: id does not match"))
      << error_of(edited);
  EXPECT_NE(parse_model(without_id(edited), "m.toml").id,
            parse_model(first_release(), "m.toml").id);
}

TEST(ModelFile, CutShortAnywhereIsRefused) {
  const std::string text = first_release();
  for (std::size_t length = 0; length + 1 < text.size(); length += 23) {
    ASSERT_NE(error_of(text.substr(0, length)), "") << length;
  }
}

TEST(ModelFile, NamesWhatIsWrong) {
  const auto expect = [](std::string_view from, std::string_view to, std::string_view cause) {
    const std::string error = error_of(replaced(without_id(first_release()), from, to));
    EXPECT_THAT(error, testing::HasSubstr(cause)) << error;
  };
  expect("model_version = 1", "model_version = 3", "reads only version 2 and earlier: upgrade");
  expect("model_version = 1", "", "not a model file");
  expect("scale = 1,", "scale = nan,", "fallback.scale must be a number from");
  expect("scale = 1,", "", "fallback has no \"scale\"");
  expect("{ age = 1 }", "{ moon = 1 }", "rule.exponents.moon is not a wear measure");
  expect("{ age = 1 }", "{ age = 2 }", "must add up to 1");
  expect("daily = [", "daily = [1,", "must have 48 values");
  expect("[settings]", "[settings]\n\"store.path\" = \"x\"",
         "is not a setting that a model may contain");
}

}  // namespace
}  // namespace patina
