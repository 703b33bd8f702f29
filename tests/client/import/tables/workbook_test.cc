#include "client/import/tables/workbook.h"

#include <gmock/gmock.h>

#include "client/import/tables/sheet.h"
#include "tests/client/import/tables/zips.h"
#include "tests/proto/refusal.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::tables {
namespace {

using test::WorkbookParts;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Sheet> Parse(const std::string& bytes) {
  Reading reading;
  return ParseSheets(
      "a.xlsx", bytes, [](const Row&) { return 0; }, reading);
}

std::vector<std::string> Cells(const std::string& xml, const std::string& strings = "") {
  const test::Files parts = WorkbookParts({{"One", "<row>" + xml + "</row>"}}, strings);
  return Parse(test::Zip(parts)).at(0).rows.at(0).cells;
}

std::string Fault(const test::Files& parts) {
  return Refusal([&] { Parse(test::Zip(parts)); });
}

TEST(Workbook, HasTextSharedInlineOrCalculated) {
  EXPECT_THAT(Cells(R"(<c r="B1" t="s"><v>1</v></c><c t="inlineStr"><is><t> A &amp; B</t></is></c>
                       <c r="E1" t="str"><f>B1</f><v>x</v></c><c><f>B1</f></c>)",
                    "<si/><si><r><t>Al</t></r><r><t>der</t></r><rPh><t>no</t></rPh></si>"),
              ElementsAre("", "Alder", "A & B", "", "x", "#UNCALCULATED!"));
}

TEST(Workbook, ShowsNumbersAsTheirFormatsMeanThem) {
  EXPECT_THAT(Cells(R"(<c s="1"><v>0.2951388888888889</v></c><c s="2"><v>1.0486111111111</v></c>
                       <c s="3"><v>7.5</v></c><c><v>7.0499999999999998</v></c><c><v>101</v></c>
                       <c s="4"><v>46155.25</v></c><c s="5"><v>46155</v></c>)"),
              ElementsAre("07:05:00", "25:10:00", "7.50", "7.05", "101", "2026-05-13 06:00:00",
                          "2026-05-13"));
  EXPECT_EQ(NumberFormat("0000").Show(705, false), "0705");
  EXPECT_EQ(NumberFormat(R"([Red]0" trains")").Show(3, false), "3");
  EXPECT_EQ(NumberFormat("dd/mm/yy").Show(44693, true), "2026-05-13");
}

TEST(Workbook, GivesTheTableOfTheSheetThatHasTheHeader) {
  const auto text = [](const std::string& cell) { return R"(<c t="str"><v>)" + cell + "</v></c>"; };
  const test::ScratchFolder folder;
  const std::string rows =
      "<row>" + text("Station") + R"(</row><row r="7">)" + text("A") + "</row>";
  const std::string path = folder.Write(
      "a.xlsx",
      test::Zip(WorkbookParts(
          {{"Cover", "<row>" + text("Hello") + "</row>"}, {"Hidden", rows}, {"Line", rows}})));
  Reading reading;
  Table table = OpenTable(path, {{{"station"}, true}}, reading);
  ASSERT_TRUE(table.Next());
  EXPECT_EQ(Refusal([&] { table.RefuseCell(0, "is odd"); }),
            path + R"(, sheet "Line": row 7: station "A" is odd)");
}

TEST(Workbook, IsRefusedIfItIsNoneOrIsDamaged) {
  EXPECT_THAT(Fault({{"content.xml", "<a/>"}}), HasSubstr("is a zip file but no .xlsx workbook"));
  EXPECT_THAT(Refusal([] { Parse("\xd0\xcf\x11\xe0"); }), HasSubstr("save it as .xlsx or CSV"));
  EXPECT_THAT(Fault(WorkbookParts({{"One", "<row>"}})), HasSubstr("One.xml: its XML is damaged"));
  EXPECT_THAT(Fault(WorkbookParts({{"One", R"(<row><c t="s"><v>5</v></c></row>)"}})),
              HasSubstr("a text is missing"));
  test::Files parts = WorkbookParts({{"One", ""}});
  parts["xl/One.xml"] = R"(<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>)";
  EXPECT_THAT(Fault(parts), HasSubstr("declares a document type"));
}

TEST(Workbook, CannotSpanMoreCellsThanTheLimit) {
  std::string rows;
  for (int i = 0; i < 400; ++i) rows += R"(<row><c r="XFD1"><v>1</v></c></row>)";
  EXPECT_EQ(Fault(WorkbookParts({{"One", rows}})),
            "a.xlsx has more than the limit of 5000000 cells");
}

}  // namespace
}  // namespace meetpass::tables
