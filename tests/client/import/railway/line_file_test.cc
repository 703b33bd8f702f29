#include "client/import/railway/line_file.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/rail/input_error.h"
#include "tests/client/import/railway/drafts.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {
namespace {

using importing::Conversion;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class LineFile : public testing::Test {
 protected:
  Conversion With(const std::string& csv) const {
    return importing::Convert(draft_, {.line_file = folder_.Write("line.csv", csv)});
  }
  std::string Refusal(const std::string& csv) const {
    try {
      With(csv);
    } catch (const rail::InputError& error) {
      return std::string(error.what()).substr(folder_.path().string().size() + 1);
    }
    return "accepted";
  }

  ScratchFolder folder_;
  importing::Draft draft_ =
      DraftOf({"2 A 8:00, B 8:05-8:08, C 8:18", "1 C 7:56, B 8:06-8:07, A 8:12"});
};

TEST_F(LineFile, ListsStationsAndSectionsWithWhyTheyAreSo) {
  EXPECT_EQ(FormatLineFile(importing::Convert(draft_, {}).inference),
            "kind,id,name,tracks,blocks,metres,run_seconds,meeting_seconds,following_seconds,why\n"
            "station,a,A,2,,,,120,60,trains that begin or end: 2\n"
            "section,,,1,1,,300,120,60,\n"
            "station,b,B,2,,,,120,60,meets and passes: 1\n"
            "section,,,1,1,,600,120,60,\n"
            "station,c,C,2,,,,120,60,trains that begin or end: 2\n");
}

TEST_F(LineFile, KeepsNamesThatLookLikeFormulasAsText) {
  draft_.stations[1] = {.id = "-1", .name = "=B, \"the loop\""};
  const Conversion inferred = importing::Convert(draft_, {});
  const std::string csv = FormatLineFile(inferred.inference);
  EXPECT_THAT(csv, HasSubstr(R"(station,'-1,"'=B, ""the loop""",2)"));
  EXPECT_EQ(With(csv).message.DebugString(), WithTracksStated(inferred));
}

TEST_F(LineFile, IsFollowedEvenWhereTheTrainsThenConflict) {
  const Conversion result = With("station,tracks\nA,3\nB,1\nC,\n");
  EXPECT_EQ(Diagram(result), "A:3 - B - C:2");
  EXPECT_EQ(TimesOf(result, "1"), "C 7:56, B 8:06-8:07, A 8:12");
  EXPECT_THAT(ConflictsOf(result), Not(IsEmpty()));
}

TEST_F(LineFile, AddsALoopAtWhichNoTrainCalls) {
  const Conversion result = With(
      "Kind;Name;Tracks;Blocks;Metres\r\nstation;a\r\nsection;;2;2\r\nstation;b\r\n"
      "section;;;;2000\r\nStation;Quarry;2\r\nsection;;;;8000\r\nstation;c\r\n");
  EXPECT_EQ(Diagram(result), "A:2 == B:2 - Quarry:2 - C:2");
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:05-8:08, Quarry 8:10, C 8:18");
}

TEST_F(LineFile, FindsAStationByNameWhereASpreadsheetHasSpoiltItsId) {
  draft_.stations[0].id = "007";
  EXPECT_EQ(With("id,name\n7,A\nb,Birch\nc,\n").message.segments(0).id(), "007");
  EXPECT_EQ(With("id,name\n7,A\nb,Birch\nc,\n").message.segments(2).name(), "Birch");
}

TEST_F(LineFile, SaysWhichColumnsItDoesNotKnow) {
  EXPECT_THAT(With("name,trakcs\nA,5\nB,5\nC,5\n").notes, ElementsAre(HasSubstr(R"("trakcs")")));
}

TEST_F(LineFile, IsRefusedWithTheLineAndTheCause) {
  const std::string head = "kind,id,name,tracks,blocks\n";
  const std::string a_to_b = head + "station,a\nsection\nstation,b,,2\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {head + "staton,a", R"(line 2: kind "staton" is neither)"},
      {head + "section", "line 2: a section needs a station above it"},
      {a_to_b + "section", "line 5: a section needs a station below it"},
      {head + "station,a,,0", R"(line 2: tracks "0" is not a whole number from 1 to 64)"},
      {head + "station,a,,,2", R"(line 2: blocks "2" belongs in a section's row)"},
      {head + "station,,,2", "line 2: a station needs an id or a name"},
      {head + "station,a,B", R"(line 2: id "a" is that of "A", but "B" has the id "b")"},
      {a_to_b + "station,b,,3", R"(line 5: tracks "3" differs from the 2)"},
      {a_to_b + "section\nstation,b", R"(line 6: "B" follows itself)"},
      {a_to_b + "section\nstation,a", R"(line 6: a section joins "B" and "A" already)"},
      {a_to_b, R"(trains call at "C" (id "c"), which is not listed)"},
      {a_to_b + "station,c", R"(line 5: no section leads to "C")"},
      {a_to_b + "station,x\nsection\nstation,c",
       R"(train 2 runs from "B" to "C", but no sections)"},
  };
  for (const auto& [csv, cause] : cases) {
    EXPECT_THAT(Refusal(csv), testing::StartsWith("line.csv: " + cause));
  }
}

TEST_F(LineFile, IsRefusedIfItsBlocksMakeTooManySegments) {
  // 203 stations, and 2 + 200 * 100 blocks.
  std::string csv = "kind,id,name,blocks\nstation,a\nsection\nstation,b\nsection\nstation,c\n";
  for (int i = 0; i < 200; ++i) csv += "section,,,100\nstation,x" + std::to_string(i) + '\n';
  EXPECT_THAT(Refusal(csv),
              HasSubstr("line.csv: these stations and blocks make more than 20000 segments"));
}

TEST_F(LineFile, MustHoldThePublishedTracks) {
  draft_.trips[0].calls[1].track = "1";
  draft_.trips[1].calls[1].track = "2";
  EXPECT_THAT(Refusal("name,tracks\nA\nB,1\nC"), HasSubstr(R"(published on 2: "1", "2")"));
}

}  // namespace
}  // namespace meetpass::test
