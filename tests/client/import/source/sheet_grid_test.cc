#include "proto/text/read_file.h"
#include "tests/client/import/source/typed_sheet.h"

namespace meetpass::importing::sheet {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

using PrintedGrid = TypedSheet;

TEST_F(PrintedGrid, OfTheExampleIsTheSameAsItsRows) {
  const std::string stem = MEETPASS_SOURCE_DIR "/examples/marten-dale-";
  const std::string rows = Read(text::ReadFile(stem + "calls.csv"));
  EXPECT_THAT(rows, HasSubstr("105: Aldermouth 8:35 #2, Birch Halt, Corbeck 8:47-8:48, Dunnock"));
  EXPECT_EQ(Read(text::ReadFile(stem + "grid.csv")), rows);
}

TEST_F(PrintedGrid, IsTheSameInEveryLayout) {
  for (const char* const grid : {
           "Station,1,2\nAlder,7:00,8:21\nBirch arr,7:10,8:11\nBirch "
           "dep,7:11,8:10\nCedar,7:21,8:00",
           ",1,2\nAlder,7:00,8:21\nBirch,7:10,8:10\nBirch,7:11,8:11\nCedar,7:21,8:00",
           ",1,2\nAlder,7:00,8:21\nBirch,7:10/7:11,\"8:10\n8:11\"\nCedar,7:21,8:00",
           ",,1,2\nAlder,d,7:00,8:21\n,a,7:10,8:11\nBirch,d,7:11,8:10\nCedar,a,7:21,8:00",
           "Zug;1;2\nAlder ab;7.00;8.21\nBirch an;7.10;8.11\nab;7.11;8.10\nCedar an;7.21;8.00",
           "Zug;1;2\nAlder;7;8,21\nBirch;7,1;8,11\nBirch;7,11;8,1\nCedar;7,21;8",
           "Train,1,2\nAlder,0700,0821\nBirch,0710,0811\nBirch,0711,0810\nCedar,0721,0800",
           "km,Code,Station,1,2\n0.00,AL,Alder,7.00,8.21\n5.25,BI,Birch,7.10-7.11,8.10-8.11\n"
           "12.30,CE,Cedar,7.21,8.00",
           ",,1,2\nAlder,0.00,7:00,8:21\nBirch,5.25,7:10 7:11,8:10 8:11\nCedar,12.30,7:21,8:00",
           "Printed,13.05.26\nType,R,R\nNo.,1,2\nTo,Cedar,Alder\nAlder,7:00,8:21\n"
           "Birch,7:10/7:11,8:10/8:11\nCedar,7:21,8:00\nx,stops on request",
           // Read down on the left and up on the right.
           "1,,2\n7:00,Alder,8:21\n7:10,Birch,8:11\n7:11,Birch,8:10\n7:21,Cedar,8:00",
           // One below the other, and side by side.
           "Down,1\nAlder,7:00\nBirch,7:10/7:11\nCedar,7:21\n\nUp,2\nCedar,8:00\nBirch,8:10/8:11\n"
           "Alder,8:21",
           ",1,,,2\nAlder,7:00,,Cedar,8:00\nBirch,7:10/7:11,,Birch,8:10/8:11\n"
           "Cedar,7:21,,Alder,8:21",
           // Two columns to a train, and a row to a train.
           ",1,,2,\nStation,arr,dep,arr,dep\nAlder,,7:00,8:21,\nBirch,7:10,7:11,8:10,8:11\n"
           "Cedar,7:21,,,8:00",
           "Train,Alder,Birch arr,Birch dep,Cedar\n1,7:00,7:10,7:11,7:21\n2,8:21,8:10,8:11,8:00",
           // A train that goes on in the next table.
           ",1,2\nAlder,7:00,8:21\nBirch,7:10,8:11\n,1,2\nBirch,7:11,8:10\nCedar,7:21,8:00",
       }) {
    EXPECT_EQ(Refusal([&] {
                EXPECT_EQ(Read(grid),
                          "1: Alder 7:00, Birch 7:10-7:11, Cedar 7:21\n"
                          "2: Cedar 8:00, Birch 8:10-8:11, Alder 8:21\n")
                    << grid;
              }),
              "accepted")
        << grid;
  }
}

TEST_F(PrintedGrid, TellsPassingFromNotRunning) {
  EXPECT_EQ(Read(",1,2,3,4\nA,7:00,-,|,\nB,|,8:00,9:00,\nC,…,8:10,↓,\nD,7:30,…,9:20,-\n"),
            "1: A 7:00, B, D 7:30\n2: B 8:00, C 8:10\n3: B 9:00, C, D 9:20\n");
  EXPECT_THAT(Notes(), HasSubstr(R"(they have no times: "4")"));
}

TEST_F(PrintedGrid, GivesTheOrderOfItsStationsUnlessItHasABranch) {
  Read(",1,2\nA,7:00,8:00\nB,7:10,\nC,,8:20\nD,7:30,8:30\n");
  EXPECT_THAT(draft.other_patterns, ElementsAre(ElementsAre(0, 1, 3, 2)));
  Read(",1,2\nA,7:00,8:00\nB,7:10,\nC,,8:20\n");
  EXPECT_THAT(draft.other_patterns, ElementsAre());
}

TEST_F(PrintedGrid, PutsTheTrainsAfterTheEveningsAtTheEndOfTheDay) {
  const std::string grid = ",1,3,5\nA,0:30,23:50,0:40\nB,0:50,0:10,1:00\n";
  EXPECT_EQ(Read(grid), "1: A 0:30, B 0:50\n3: A 23:50, B 24:10\n5: A 24:40, B 25:00\n");
  request.day_starts = 0;
  EXPECT_THAT(Read(grid), HasSubstr("5: A 0:40, B 1:00"));
  EXPECT_EQ(Read(",2\nA,0:10\nB,23:50\n"), "2: B 23:50, A 24:10\n");
}

TEST_F(PrintedGrid, SaysWhatItHasNotRead) {
  Read("Train,1,2\nDays,Mo-Fr,Sa\nA,7:00,8:00x\nB,7:10,8:10\n");
  EXPECT_THAT(Notes(), HasSubstr(R"(a train that does not run: "Days")"));
  EXPECT_THAT(Notes(), HasSubstr(R"(beside times were not read: "x")"));
}

TEST_F(PrintedGrid, NeverTakesAMistypedTimeForSomethingElse) {
  for (const std::string typo : {"7:1", "7;10", "7.1", "710", "tbd", "#REF!"}) {
    for (const std::string& grid :
         {",1\nA,7:00\nB," + typo + "\nC,7:20\nD,7:30\n", ",1\nA,7:00\nB," + typo + "\n",
          ",1,2\nA,7:00,8:00\nB," + typo + ",8:10\n"}) {
      EXPECT_THAT(Fault(grid), StartsWith("line 3, column B: \"" + typo)) << grid;
    }
  }
}

TEST_F(PrintedGrid, IsRefusedWithTheCellAndTheCause) {
  EXPECT_THAT(Fault(",1\nA,7:00\nB,6:50\nC,7:20\n"),
              StartsWith(R"(line 3, column B: train "1": the time goes back)"));
  EXPECT_THAT(Fault(",1\nA,7:00\nB arr,7:11\nB dep,7:10\nC,7:20\n"), HasSubstr("time goes back"));
  EXPECT_THAT(Fault("A,7:00\nB,7:10\n"),
              StartsWith("line 1, column B: these times have no header"));
  EXPECT_THAT(Fault(",1,\nA,7:00,8:00\nB,7:10,8:10\n"),
              StartsWith("line 1, column C: the times below have no train's number"));
  EXPECT_THAT(Fault(",1,1\nA,7:00,8:00\nB,7:10,8:10\n"),
              StartsWith(R"(line 1, column C: train "1" has other times at)"));
}

}  // namespace
}  // namespace meetpass::importing::sheet
