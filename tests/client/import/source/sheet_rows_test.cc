#include <fmt/format.h>

#include "tests/client/import/source/typed_sheet.h"
#include "tests/client/import/tables/zips.h"

namespace meetpass::importing::sheet {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class CallRows : public TypedSheet {
 protected:
  static std::string With(const std::string& rows) {
    return "train,station,arrival,departure\n" + rows;
  }
  // A train from A to B.
  static std::string Between(std::string_view start, std::string_view end) {
    return fmt::format("train;station;time\n1;A;{}\n1;B;{}\n", start, end);
  }
};

TEST_F(CallRows, GiveTrainsWithTracksBlocksAndStationsPassed) {
  EXPECT_EQ(Read("Train No.,Stop,Arr,Dep,Platform,Block,Driver\n"
                 "007,Alder,-,7:00,2,x,Ann\n007,Birch,|,,,,\n007,Cedar,7:20,,-,,\n"
                 "'=2,CEDAR,,8:00,,x,\n'=2,Alder,8:20,8:25,1,,\n"),
            "007: Alder 7:00 #2, Birch, Cedar 7:20\n=2: Cedar 8:00, Alder 8:20-8:25 #1\n");
  EXPECT_EQ(draft.trips[1].block, "x");
  EXPECT_EQ(draft.territory, "dale-line");
  EXPECT_EQ(Notes(), R"(These columns were not read: "Driver".)");
}

TEST_F(CallRows, TellFreightAndPassingTimes) {
  Read(
      "train,category,station,arrival,pass,departure\n"
      "1,Freight,A,,,7:00\n1,,B,7:10,,7:12\n1,,C,7:20,,\n2,Regional,C,,,8:00\n2,,B,,8:10,\n2,,A,8:"
      "20,,\n");
  EXPECT_TRUE(draft.trips[0].freight);
  EXPECT_FALSE(draft.trips[1].freight);
  EXPECT_FALSE(draft.trips[0].calls[1].passes);
  EXPECT_TRUE(draft.trips[1].calls[1].passes);
}

TEST_F(CallRows, MayNameEachTrainJustOnce) {
  const std::string both = "1: A 7:00, B 7:10\n2: B 8:00, A 8:10\n";
  EXPECT_EQ(Read(With("1,A,,7:00\n,B,7:10,\n2,B,,8:00\n,A,8:10,\n")), both);
  EXPECT_EQ(Read(With("1\n,A,,7:00\n,B,7:10,\n2\n,B,,8:00\n,A,8:10,\n")), both);
  EXPECT_EQ(Fault(With("1,A,,7:00\n1,B,7:10,\n,C,,8:00\n")), "line 4: train is missing");
}

TEST_F(CallRows, MayBeSortedByStationOrNumbered) {
  EXPECT_EQ(Read(With("1,A,,7:00\n2,A,0:10,\n1,B,7:10,\n2,B,,23:50\n")),
            "1: A 7:00, B 7:10\n2: B 23:50, A 24:10\n");
  EXPECT_THAT(Notes(), HasSubstr(R"(put in order of time: "2")"));
  EXPECT_EQ(Read("train,seq,station,time\n1,10,B,7:00\n1,9,A,7:00\n"), "1: A 7:00, B 7:00\n");
}

TEST_F(CallRows, TakeTimesHoweverTheyAreWritten) {
  for (const auto& [start, end] : std::vector<std::pair<const char*, const char*>>{
           {"7:05", "13:50:00"},
           {"07.05", "13.50"},
           {"7,05", "13,5"},
           {"7:05 AM", "1:50 p.m."},
           {"7:05a", "1:50p"},
           {"7h05", "13 50"},
           {"0705", "1350"},
           {"7:05 Uhr", "(13:50)"},
           {"d 7:05", "13:50x"},
           {"0.2951388889", "0,5764"},
           {"1899-12-30 07:05:00", "1899-12-30T13:50:00.000"}}) {
    EXPECT_EQ(Read(Between(start, end)), "1: A 7:05, B 13:50\n") << start;
  }
}

TEST_F(CallRows, ReadABareNumberAsItsNeighboursSuggestOrNotAtAll) {
  EXPECT_EQ(Read(Between("0.25", "7.05")), "1: A 0:25, B 7:05\n");
  EXPECT_EQ(Read(Between("0.25", "0.2951388889")), "1: A 6:00, B 7:05\n");
  EXPECT_EQ(Read(Between("7.05", "8")), "1: A 7:05, B 8:00\n");
  for (const char* const start : {"7:05", "7.25"}) {
    EXPECT_THAT(Fault(Between(start, "7.5")), StartsWith(R"(line 3: "7.5" could be hours and)"));
  }
  for (const char* const end : {"7:60", "13:05 PM", "-7:10", "710", "7:1O", "7:10?", "soon"}) {
    EXPECT_THAT(Fault(Between("7:05", end)), HasSubstr("is not a time")) << end;
  }
}

TEST_F(CallRows, CrossMidnight) {
  for (const char* const end : {"0:10", "24:10", "12:10 AM", "00:10+1"}) {
    EXPECT_EQ(Read(Between("23:50", end)), "1: A 23:50, B 24:10\n") << end;
  }
  EXPECT_EQ(Read(Between("2026-05-13 23:50", "2026-05-14 00:10")), "1: A 23:50, B 24:10\n");
  EXPECT_EQ(draft.service_date, "2026-05-13");
  EXPECT_THAT(Fault(Between("2026-05-13 23:50", "2026-05-20 00:10")), HasSubstr("one day at a"));
  request.day_starts = 3 * rail::kHour;
  EXPECT_EQ(Read(Between("0:50", "1:10")), "1: A 24:50, B 25:10\n");
}

TEST_F(CallRows, AreRefusedWithTheLineAndTheCause) {
  EXPECT_EQ(Fault(Between("12:50", "1:10")),
            R"(line 3: train "1": the time goes back, from 12:50:00 at "A" to 01:10:00 at "B")");
  EXPECT_THAT(Fault(With("1,A,7:01,7:00\n1,B,7:10,\n")), HasSubstr("the time goes back"));
  EXPECT_THAT(Fault(With("1,A,,\n1,B,7:10,\n")), HasSubstr("no time at its first stop"));
  EXPECT_THAT(Fault(Between("0:10", "23:50")), HasSubstr("no call between 00:10:00 and 23:50"));
  EXPECT_EQ(Fault(With("1,,,7:00\n")), "line 2: station is missing");
  EXPECT_THAT(Fault(With("1,A\x1b,,7:00\n")),
              StartsWith(R"(line 2: station "A\x1b" has a control)"));
  EXPECT_EQ(Fault(With("")), "Dale Line.csv has no trains");
  EXPECT_THAT(Fault("train,halt,arrival,departure\n1,A,,7:00\n"), HasSubstr(R"(lacks "station")"));
  EXPECT_THAT(Fault("train,station,in,out\n1,A,,7:00\n"), HasSubstr(R"(lacks "arrival")"));
  EXPECT_THAT(Fault("hello\n"), HasSubstr("has no timetable"));
}

TEST_F(CallRows, DoNotShuffleTwoRunsUnderOneNumberIntoOne) {
  EXPECT_THAT(Fault(With("1,A,,8:00\n1,B,8:10,\n2,A,,9:00\n2,B,9:10,\n1,A,,7:00\n1,B,7:10,\n")),
              StartsWith(R"(line 6: train "1": the time goes back)"));
}

TEST_F(CallRows, MendNumbersThatAProgramHasChangedOrSayThatTheyCannot) {
  EXPECT_EQ(Read("train,station,time,track\n12.0,A,7:00,2.0\n12,B,7:10,\n"),
            "12: A 7:00 #2, B 7:10\n");
  EXPECT_THAT(Fault(With("1.00E+02,A,,7:00\n")), HasSubstr(R"(train "1.00E+02" has been spoilt)"));
  EXPECT_THAT(Fault(With("1,#REF!,,7:00\n")), HasSubstr(R"(station "#REF!" has been spoilt)"));
}

TEST_F(CallRows, LetAFaultyTrainBeSkipped) {
  const std::string rows = With("1,A,,7:00\n1,B,7:10,\n2,A,,8:00\n");
  EXPECT_THAT(Fault(rows), StartsWith(R"(line 4: train "2" calls at only one station)"));
  request.skipped = {"2"};
  EXPECT_EQ(Read(rows), "1: A 7:00, B 7:10\n");
}

TEST_F(CallRows, PointOutStationsThatAreSpeltAlike) {
  Read(With("1,St. Ann,,7:00\n1,B,7:10,\n2,B,,8:00\n2,St Ann,8:10,\n"));
  EXPECT_THAT(Notes(), HasSubstr(R"(spelt much alike: "St. Ann", "St Ann")"));
}

TEST_F(TypedSheet, MayBeAWorkbookOfSeveralSheets) {
  const auto sheet = [](int train, double start) {
    return fmt::format(
        R"(<row><c r="B1"><v>{}</v></c></row>
           <row><c t="s"><v>0</v></c><c s="1"><v>{}</v></c></row>
           <row><c t="s"><v>1</v></c><c s="1"><v>0.5</v></c></row>)",
        train, start);
  };
  const std::string workbook = test::Zip(test::WorkbookParts(
      {{"Down", sheet(1, 0.375)}, {"Hidden", sheet(1, 0.25)}, {"Up", sheet(2, 0.625)}},
      "<si><t>A</t></si><si><t>B</t></si>"));
  EXPECT_EQ(Read(workbook), "1: A 9:00, B 12:00\n2: B 12:00, A 15:00\n");
  EXPECT_THAT(Notes(), HasSubstr(R"(Hidden sheets were not read: "Hidden")"));
  request.sheets = {"hidden"};
  EXPECT_EQ(Read(workbook), "1: A 6:00, B 12:00\n");
  request.sheets = {"Down", "Hidden"};
  EXPECT_THAT(Fault(workbook),
              HasSubstr(R"(sheet "Hidden": row 1, column B: train "1" has other)"));
  request.sheets = {"Sunday"};
  EXPECT_THAT(Fault(workbook), HasSubstr(R"(no sheet "Sunday"; it has "Down", "Hidden", "Up")"));
}

}  // namespace
}  // namespace meetpass::importing::sheet
