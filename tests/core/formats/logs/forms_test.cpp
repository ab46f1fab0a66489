// Each form of a file must give what its clean form gives, or a message that says why not.

#include <gmock/gmock.h>

#include "tests/core/formats/logs/read_log.h"
#include "tests/core/formats/table/workbook_builder.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

void expect_clean(const std::string& content, const TableOptions& options = {},
                  std::optional<double> air = std::nullopt) {
  SCOPED_TRACE(printable(content, 300));
  const ReadLog log = read_text(content, options);
  EXPECT_EQ(log.json(), clean_json(air));
  EXPECT_THAT(log.rejects(), testing::IsEmpty());
}

std::string replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char& c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

std::string under(std::string_view header) {
  return std::string(header).append(kCleanLog.substr(kCleanLog.find('\n')));
}

const std::string kAcuityHeader =
    "Unix Time (s),Test Time (h),Air Temp (C),RH (%),Surface Temp (C) ,Cond Lo Freq (S) ,"
    "Cond Hi Freq (S) ,Galv Corr (A) ,Tot Galv Corr (C)";

TEST(Forms, Encodings) {
  const std::string clean(kCleanLog);
  const std::u16string wide(clean.begin(), clean.end());
  expect_clean(clean);
  expect_clean("\xef\xbb\xbf" + clean);
  expect_clean(utf16(u"\ufeff" + wide));
  expect_clean(utf16(u"\ufeff" + wide, true));
  expect_clean(utf16(wide));
  expect_clean(
      under("time,rh,temperature (\xb0"
            "C),conductance (\xb5S),zra_1 (\xb5"
            "A)"));
  expect_clean(under("time,rh,temperature (Â°C),conductance (ÂµS),zra_1 (\ufffdA)"));
  expect_clean(gzipped(clean));
  expect_clean(gzipped(clean.substr(0, 50)) + gzipped(clean.substr(50)));
  expect_clean(gzipped(utf16(u"\ufeff" + wide)));
}

TEST(Forms, LineEndsSeparatorsAndQuotes) {
  for (const char* end : {"\r\n", "\r", "\r\r\n", "\n\n", ",\n", "\n,,,,\n", "\n  \n"}) {
    expect_clean(replaced(kCleanLog, '\n', end));
  }
  for (const char* separator : {";", "\t", ", ", " ; "}) {
    const std::string text = replaced(kCleanLog, ',', separator);
    expect_clean(text);
    if (separator[0] != ',') expect_clean(replaced(text, '.', ","));
  }
  const std::string quoted = "\"" + replaced(replaced(kCleanLog, ',', "\",\""), '\n', "\"\n\"");
  expect_clean(replaced(quoted.substr(0, quoted.size() - 1), '.', ","));
  expect_clean(std::string(trim(kCleanLog)));
}

TEST(Forms, Headers) {
  for (const char* header : {
           "TIME,RH,TEMPERATURE,CONDUCTANCE,ZRA_1",
           " Time , Rh , Temperature , Conductance , Zra 1 ",
           "Timestamp (UTC),Relative Humidity [%],Temp °C,Conductance in µS,ZRA1 (uA)",
           "date_time,rh_pct,temp_c,conductance_us,zra_1_ua",
           "Zeit,%RH,T (degC),Cond （µS）,Galv Corr （µA）",
           "Quay log; March\nExported,2025-04-01\n\ntime,rh,temperature,conductance,zra",
           ",Air,,Panel,\ntime,rh,temperature,conductance,zra_1",
           "time,rh,temperature,conductance,zra_1\n,-,-,-,-",
           "time,rh,temperature,conductance,zra_1\nUTC,%,[°C],(µS),µA",
       }) {
    expect_clean(under(header));
  }
  expect_clean(under("a,b,c,d,e"),
               {.columns = {"time=a", "rh=B", "temperature=3", "conductance=d", "zra_1=e"}});
  EXPECT_THAT(refusal_of(under("a,b,c,d,e")), HasSubstr("--column NAME=HEADER"));
  EXPECT_THAT(refusal_of(under("time,rh,Temp 1,Temp 2,zra_1")),
              HasSubstr("--column temperature=4"));
  EXPECT_THROW(read_text(kCleanLog, {.columns = {"humidity=rh"}}), UsageError);
  EXPECT_FALSE(read_text(kCleanLog, {.columns = {"rh="}}).reading(0).rh);
}

TEST(Forms, UnitsGiveExactlyTheCleanValues) {
  const std::string other =
      "\n2025-03-13T08:00:00Z,0.815,75.38,0.0091,4.2e-7\n2025-03-13T20:30:00Z,0.57,25.7,1.25e-5,1e-"
      "8\n";
  expect_clean("time,rh (fraction),temperature (°F),conductance (S),zra_1 (A)" + other);
  expect_clean("time,rh,temperature,conductance,zra_1" + other,
               {.units = {"rh=fraction", "temperature=F", "conductance=S", "zra=A"}});
  expect_clean(
      "time,rh,temperature,conductance,zra_1\n,%,K,mS,nA\n"
      "2025-03-13T08:00:00Z,81.5,297.25,9.1,420\n2025-03-13T20:30:00Z,57,269.65,0.0125,10\n");
  expect_clean(
      "time,rh,temperature,conductance,zra_1_mA\n"
      "2025-03-13T08:00:00Z,81.5%,24.1 °C,9.1 mS,0.00042\n"
      "2025-03-13T20:30:00Z,57 %,-3.5,12.5,10 nA\n");
}

TEST(Forms, DoubtfulUnitsAreNeverSilent) {
  EXPECT_THAT(refusal_of("time,rh\n1741852800,0.815\n"), HasSubstr("--unit rh=fraction"));
  EXPECT_THAT(refusal_of("time,conductance (µS/cm)\n1741852800,5\n"),
              HasSubstr("--unit conductance="));
  EXPECT_THAT(refusal_of("time,zra_1 (mV)\n1741852800,5\n"), HasSubstr("--unit zra_1="));
  EXPECT_THAT(read_text("time,zra_1\n1741852800,4.2e-7\n").warnings(), HasSubstr("--unit zra=A"));
  const ReadLog capitals = read_text("TIME,CONDUCTANCE (MS)\n1741852800,9.1\n");
  EXPECT_EQ(capitals.reading(0).conductance, 9100);
  EXPECT_THAT(capitals.warnings(), HasSubstr("read MS as mS"));
}

TEST(Forms, AcuityThatLostItsMicroSigns) {
  const std::string log = kAcuityHeader +
                          ",Temperature,Galv Corr mean,Time\n"
                          "1741852800,0,20,81.5,24.1,1,9100,0.42,0,1,2,3\n"
                          "1741897800,12.5,20,57,-3.5,1,12.5,0.01,0,1,2,3\n";
  expect_clean(log, {}, 20);
  EXPECT_THAT(read_text(log).warnings(), HasSubstr("read as µA and µS"));
  // The layout says micro and the values say not; and then the other way round.
  EXPECT_THAT(refusal_of(kAcuityHeader + "\n1741852800,0,20,81.5,24.1,1,9100,4.2e-7,0\n"),
              HasSubstr("--unit zra=A"));
  EXPECT_THAT(refusal_of("Unix Time (s),Galv Corr (A)\n1741852800,0.42\n"),
              HasSubstr("--unit zra=uA"));
  EXPECT_EQ(read_text("time,Galv Corr (A)\n1741852800,4.2e-7\n").reading(0).zra.at(0).value, 0.42);
}

TEST(Forms, HoboAndCampbell) {
  expect_clean(
      "\"Plot Title: 7\"\n"
      R"csv("#","Date Time, GMT-05:00","Temp, °F (LGR S/N: 7, SEN S/N: 7)","RH, % (LGR S/N: 7)",)csv"
      R"csv("DewPt, °F","Cond, µS","ZRA 1, µA","End Of File (LGR S/N: 7)")csv"
      "\n1,03/13/25 03:00:00 AM,75.38,81.5,1,9100,0.42,\n"
      "2,03/13/25 03:30:00 PM,25.7,57,1,12.5,0.01,\n3,03/13/25 03:31:07 PM,,,,,,Logged\n");
  expect_clean(R"csv("TOA5","Quay","CR300","1","OS","CPU:a.CR300","2","Table"
"TIMESTAMP","RECORD","PTemp_C","AirTC_Avg","RH","Cond_Avg","ZRA_1"
"TS","RN","Deg C","Deg C","%","mS","nA"
"","","Smp","Avg","Smp","Avg","Smp"
"2025-03-13 08:00:00",1,30,24.1,81.5,9.1,420
"2025-03-13 09:00:00",2,30,"NAN","NAN","NAN","NAN"
"2025-03-13 20:30:00",3,30,-3.5,57,0.0125,10
)csv");
}

std::string text_row(std::string_view cells) {
  std::string row = "<row>";
  for (const std::string_view cell : split(cells, ',')) {
    row += fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", replaced(cell, '_', ","));
  }
  return row + "</row>";
}

TEST(Workbooks, AcuityRecordsOnSheetsWithNumbersAsText) {
  const std::string record = text_row(kAcuityHeader + ",,Mine") +
                             text_row("1741852800,0,20,81_5,24_1,1,9100,0_42,0,,7,note") +
                             text_row("1741897800,12.5,20,57,-3.5,1,12.5,0.01");
  const std::string notes = text_row("Notes") + text_row("Washed in May");
  expect_clean(workbook_of({{{"Notes", notes}, {"Quay", record}}}), {}, 20);

  const std::string two =
      workbook_of({{{"Roof", text_row("time,rh") + text_row("1741852800,5")}, {"Quay", record}}});
  EXPECT_THAT(refusal_of(two), HasSubstr(R"(--sheet: "Roof", "Quay")"));
  EXPECT_THAT(refusal_of(two, {.sheet = "Pier"}), HasSubstr("has no sheet \"Pier\""));
  expect_clean(two, {.sheet = "quay"}, 20);
  expect_clean(two, {.sheet = "2"}, 20);
}

WorkbookParts typed_workbook(double day, int time_style) {
  return {.sheets = {{"Log", fmt::format(R"(
      <row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c>
        <c r="F2" t="s"><v>3</v></c><c r="AA2" t="s"><v>4</v></c></row>
      <row r="3"><c r="B3" s="{0}"><v>{1}</v></c><c s="2"><v>0.81499999999999995</v></c>
        <c s="3"><v>24.1</v></c><c r="F3"><f>9000+100</f><v>9100</v></c><c r="AA3"><v>0.42</v></c></row>
      <row r="9"><c r="B9" s="{0}"><v>{2}</v></c><c s="2"><v>0.56999999999999995</v></c>
        <c><v>-3.5</v></c><c r="F9"><v>12.5</v></c><c r="AA9"><v>1E-2</v></c></row>)",
                                         time_style, day + 8.0 / 24, day + 20.5 / 24)}},
          .strings =
              "<si><t>time</t></si><si><t>rh</t></si><si><r><t>temper</t></r><r><t>ature</t></r>"
              "<rPh><t>x</t></rPh></si><si><t>conductance</t></si><si><t>zra_1</t></si>",
          .styles = R"(<numFmts><numFmt numFmtId="164" formatCode="[$-409]d/m/yy\ h:mm"/>
      <numFmt numFmtId="165" formatCode="[Red]0.0 &quot;deg&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="10"/><xf numFmtId="165"/></cellXfs>)"};
}

TEST(Workbooks, DatesInBothSystemsWithOrWithoutAStyle) {
  for (const int style : {0, 1}) {
    expect_clean(workbook_of(typed_workbook(45'729, style)));
    WorkbookParts mac = typed_workbook(45'729 - 1462, style);
    mac.properties = R"(<workbookPr date1904="1"/>)";
    expect_clean(workbook_of(mac));
  }
}

TEST(Workbooks, TypedNumbersAreNeverThousands) {
  const std::string rows = text_row("time,conductance") + text_row("1741852800,0_5") +
                           "<row><c><v>1741852801</v></c><c><v>9.125</v></c></row>";
  EXPECT_EQ(read_text(workbook_of({{{"Log", rows}}})).reading(1).conductance, 9.125);
}

TEST(Workbooks, NameWhatIsWrong) {
  const std::string rows =
      text_row("time,rh,temperature") + text_row("1741852800,50,20") +
      R"(<row r="7"><c><v>1741852801</v></c><c t="e"><v>#DIV/0!</v></c><c><f>A1</f></c></row>)";
  const std::string book = workbook_of({{{"Log", rows}}});
  EXPECT_THAT(read_text(book).rejects(),
              testing::ElementsAre("log.csv[Log]:7: rh: \"#DIV/0!\" is not a number",
                                   HasSubstr("formula without a result")));
  EXPECT_THAT(refusal_of(book.substr(0, book.size() / 2)), HasSubstr("damaged or cut off"));
  EXPECT_THAT(refusal_of(workbook_of({{{"Log", "<row>"}}})), HasSubstr("mismatched tag"));
  EXPECT_THAT(refusal_of(zipped({{"log.csv", "time"}})), HasSubstr("not an .xlsx workbook"));
}

TEST(ReferenceData, Acuity) {
  SKIP_WITHOUT_DATA();
  for (const auto& [name, rows] : {std::pair("Acuity_LS_00833_20250226_102627", 20'864U),
                                   std::pair("acuity_ls_511_bonassola_outside", 4643U),
                                   std::pair("acuity_ls_551_padova_inside", 4375U)}) {
    const ReadLog log = read_path(data_path(fmt::format("acuity/{}.csv", name)));
    EXPECT_EQ(log.inputs.size(), rows);
    EXPECT_EQ(log.report.rejected, 0U);
    EXPECT_EQ(log.reading(0).conductance, 5);
    EXPECT_EQ(log.reading(0).zra.at(0), (PanelValue{"1", 0.01}));
  }
}

TEST(ReferenceData, Loggers) {
  SKIP_WITHOUT_DATA();
  const auto logger = [](const std::string& name, const TableOptions& options = {}) {
    return read_path(data_path("loggers/" + name), options);
  };
  const Reading first{*parse_time("2021-04-08T21:00Z"), 43.792, 18.771};
  EXPECT_EQ(logger("20024354.txt").reading(0), first);
  for (const auto& file :
       {std::pair("20024354_comma.csv", "ymd"), std::pair("20024354_fahrenheit.csv", "mdy"),
        std::pair("20024354_separated_CEST.csv", "mdy")}) {
    EXPECT_THAT(error_from([&] { logger(file.first); }), HasSubstr("--date-order"));
    const ReadLog log = logger(file.first, {.date_order = file.second});
    EXPECT_EQ(log.reading(0), first);
    EXPECT_EQ(log.started_over + log.report.rejected, 0U);
  }
  EXPECT_THAT(error_from([&] { logger("2015_10382557.txt"); }),
              HasSubstr("--column temperature=3"));
  EXPECT_EQ(logger("2015_10382557.txt", {.columns = {"temperature=3"}}).reading(0).temperature,
            3.089);
  EXPECT_THAT(logger("20847126_empty.txt").warnings(), HasSubstr("has no readings"));
  EXPECT_EQ(logger("TestLogger_Hourly_1.dat").reading(0),
            (Reading{*parse_time("2021-06-18T21:00Z"), 49.31, 26.29}));
}

}  // namespace
}  // namespace patina::test
