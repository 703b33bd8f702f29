#include "client/import/tables/table.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "client/import/tables/cell.h"
#include "client/import/tables/csv.h"
#include "client/import/tables/row.h"
#include "tests/proto/refusal.h"

namespace meetpass::tables {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

enum { kStation, kTracks };

class TableText : public testing::Test {
 protected:
  Table Open(std::string bytes) {
    text = std::move(bytes);
    const RowScore score = [this](const Row& row) { return CountHeadings(row, columns); };
    return {{.file = "a.csv"}, ReadCsv("a.csv", BytesOf(text), score, reading), columns};
  }

  // "Città=2 Birch=1 ".
  std::string Read(std::string bytes) {
    std::string rows;
    for (Table table = Open(std::move(bytes)); table.Next();) {
      rows +=
          fmt::format("{}={} ", table.Filled(kStation), table.Integer(kTracks, 1, 64).value_or(0));
    }
    return rows;
  }

  std::string Fault(const std::string& bytes) {
    return Refusal([&] { Read(bytes); });
  }

  const std::vector<Column> columns = {{{"station", "stop_name"}, true}, {{"track_count"}}};
  std::string text;
  Reading reading;
};

TEST_F(TableText, IsTheSameHoweverItWasSaved) {
  for (const char* const bytes : {
           "station,track_count\nCittà,2\nBirch,1\n",
           "\ufeffstation,track_count\r\nCittà,2\r\nBirch,1",
           "station,track_count\rCitt\xe0,2\rBirch,1\r\x1a",
           "station;track_count\nCittà;2,0\nBirch;1,0\n",
           "station\ttrack_count\nCittà\t2\nBirch\t1\n",
           "sep=|\nstation|track_count\nCittà|2\nBirch|1\n",
           "\"Track Count (max)\", STOP NAME \n\"2\", \" Città\u00a0\"\n1,Birch,,\n",
           "Ours, of May, 2026\nBy a, b\n\nstation;track_count\n;\nCittà;2\n\nBirch;1\n",
           "\"Track\ncount\",station\n2,Città\n# a remark, at length, here\n1,=\"Birch\"\n",
           "station,track_count\nCittà,2\nstation,track_count\nBirch,1\n",
           "stop_name,station,track_count\nx,Città,2\ny,Birch,1\n",
       }) {
    EXPECT_EQ(Read(bytes), "Città=2 Birch=1 ") << bytes;
  }
}

TEST_F(TableText, MayHaveOneColumnAndQuotesInItsCells) {
  EXPECT_EQ(Read("station\nBar \"Sport\"\n\"A, \"\"B\"\"\"\n"), "Bar \"Sport\"=0 A, \"B\"=0 ");
}

TEST_F(TableText, SaysThatItWasTakenForWindows1252) {
  Read("station\nLa Citt\xe0 alta\n");
  EXPECT_THAT(reading.notes,
              ElementsAre(R"(a.csv is not UTF-8 and was read as Windows-1252, as in "Città".)"));
}

TEST_F(TableText, MayBeInAnotherCodePageIfThatIsSaid) {
  EXPECT_THAT(Fault("station\nWroc\xb3\x61w\n"), HasSubstr("a.csv: line 2: the text is neither"));
  reading.code_page = "windows-1250";
  EXPECT_EQ(Read("station\nWroc\xb3\x61w\n"), "Wrocław=0 ");
}

TEST_F(TableText, CountsLinesAsAnEditorDoes) {
  EXPECT_EQ(Fault("sep=,\r\nTitle\r\n\r\nstation,track_count\r\n\"A\r\nB\",1\r\nC,two\r\n"),
            R"(a.csv: line 7: track_count "two" is not a whole number from 1 to 64)");
}

TEST_F(TableText, IsReadAcrossBlocks) {
  std::string bytes = "station\r\n";
  std::string expected;
  for (int i = 0; i < 30'000; ++i) {
    bytes += fmt::format("\"€{}\"\r\n", i);
    expected += fmt::format("€{}=0 ", i);
  }
  EXPECT_TRUE(Read(bytes) == expected);
  EXPECT_THAT(Fault(bytes + "\xe0\r\n"), HasSubstr("line 30002: byte 0xe0 is not UTF-8"));
}

TEST_F(TableText, NeedsItsHeader) {
  EXPECT_EQ(Fault("\n\n"), "a.csv is empty");
  EXPECT_EQ(Fault("A,2\n"), R"(a.csv: there is no header; it needs the columns "station")");
  EXPECT_EQ(Fault("Title\nhalt,track_count\n"),
            R"(a.csv: line 2: the header lacks "station"; it has "halt", "track_count")");
  EXPECT_THAT(Fault("station,Station\n"), HasSubstr(R"(has both "station" and "Station")"));
}

TEST_F(TableText, IsRefusedWhereCellsMayHaveShiftedOrBeenSwallowed) {
  EXPECT_THAT(Fault("station,track_count\nA,1,2\n"), HasSubstr(R"(line 2: "2" stands beyond)"));
  for (const char* const bytes : {"station\n\"A\nB\n", "station\n\"A\n\"B\"\nC\n"}) {
    EXPECT_EQ(Fault(bytes), "a.csv: line 2: a cell opens with a quote that is not closed");
  }
  EXPECT_EQ(Fault("station,track_count\n,1\n"), "a.csv: line 2: station is missing");
  EXPECT_THAT(Fault("station;track_count\nA;1.000\n"), HasSubstr("not a whole number"));
}

TEST_F(TableText, HasLimits) {
  EXPECT_THAT(Fault("station\n" + std::string(kMaxRowBytes + 1, 'x')),
              HasSubstr("line 2: the line is longer than the limit of 1 MiB"));
  EXPECT_THAT(Fault("station\nA" + std::string(kMaxColumns, ',')),
              HasSubstr("line 2: the row has more than the limit of 16384 cells"));
}

TEST(Cell, LosesOnlyTheApostropheThatGuardsAFormula) {
  for (auto [cell, expected] :
       std::vector<std::pair<std::string, std::string>>{{"'=A1", "=A1"},
                                                        {"''@x", "'@x"},
                                                        {"'s-Hertogenbosch", "'s-Hertogenbosch"},
                                                        {"'", "'"}}) {
    CleanCell(cell);
    EXPECT_EQ(cell, expected);
  }
}

TEST(Cell, FoldsCaseAndAccents) {
  EXPECT_EQ(Fold("Départ_TIME 2"), "departtime2");
  EXPECT_THAT(FoldWords("BUS12-Öl"), ElementsAre("bus", "12", "ol"));
  EXPECT_EQ(Caseless("MALÉ"), Caseless("Male\u0301"));
  EXPECT_NE(Caseless("Malé"), Caseless("Male"));
}

}  // namespace
}  // namespace meetpass::tables
