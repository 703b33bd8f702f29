#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/client/import/railway/drafts.h"

namespace meetpass::test {
namespace {

using importing::Conversion;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Conversion ImportSound(const std::vector<std::string>& trains) {
  Conversion result = importing::Convert(DraftOf(trains), {});
  EXPECT_THAT(ConflictsOf(result), IsEmpty());
  return result;
}

TEST(Loops, LieWhereTrainsCross) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:05, C 8:10-8:13, D 8:18",
                                 "1 D 8:06, C 8:11-8:12, B 8:17, A 8:22"})),
            "A:2 - B - C:2 - D:2");
}

TEST(Loops, LieWhereTrainsCrossWithinOneMinute) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:05, C 8:10", "1 C 8:00, B 8:05, A 8:10"})),
            "A:2 - B:2 - C:2");
}

TEST(Loops, LieAtOnlyOneOfTwoStationsInTheSameMinute) {
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:05, C 8:05, D 8:10", "1 D 8:00, C 8:05, B 8:05, A 8:10"});
  EXPECT_EQ(Diagram(result), "A:2 - B:2 - C - D:2");
  EXPECT_EQ(TimesOf(result, "2"), "A 8:00, B 8:05, C 8:05, D 8:10");
}

TEST(Loops, HaveAThirdTrackWhereTwoTrainsChangePlacesBesideAnother) {
  EXPECT_EQ(Diagram(ImportSound(
                {"2 A 8:00, B 8:05-8:06", "1 B 8:02-8:05, A 8:10", "4 B 8:00-8:07, C 8:12"})),
            "A:2 - B:3 - C:2");
}

TEST(Loops, LieWhereOneTrainOvertakes) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:05-8:16, C 8:21", "4 A 8:06, C 8:15"})),
            "A:2 - B:2 - C:2");
}

TEST(PassingTimes, BringExpressesTogetherAtALoopThatIsThere) {
  // Running evenly, 4 and 3 would cross between B and C. The others keep 3 minutes at C.
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:10, C 8:12-8:16, D 8:26", "1 D 8:03, C 8:13-8:15, B 8:17, A 8:27",
                   "4 A 9:00, D 9:22", "3 D 9:00, A 9:22"});
  EXPECT_EQ(Diagram(result), "A:2 - B - C:2 - D:2");
  EXPECT_EQ(TimesOf(result, "4"), "A 9:00, B 9:08:30, C 9:10-9:13, D 9:22");
  EXPECT_EQ(TimesOf(result, "3"), "D 9:00, C 9:10-9:13, B 9:14:30, A 9:22");
}

TEST(PassingTimes, PutALoopInAStationRatherThanATrackOnTheOpenLine) {
  EXPECT_EQ(
      Diagram(ImportSound({"2 A 7:00, B 7:10, C 7:20", "4 A 9:00, C 9:20", "3 C 9:02, A 9:22"})),
      "A:2 - B:2 - C:2");
}

TEST(OpenLine, IsDoubledWhereTrainsCrossInAShortSection) {
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:05, C 8:10, D 8:15", "1 D 8:00, C 8:05, B 8:10, A 8:15"});
  EXPECT_EQ(Diagram(result), "A:2 - B:2 = C:2 - D:2");
  EXPECT_THAT(result.timetable.segments[3].tracks,
              ElementsAre(FieldsAre("1", rail::Direction::kEven, rail::kNoJunction),
                          FieldsAre("2", rail::Direction::kOdd, rail::kNoJunction)));
}

TEST(OpenLine, GetsALoopWhereTrainsAlwaysCrossAtOnePlaceOfALongSection) {
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:20", "1 B 8:04, A 8:24", "4 A 9:00, B 9:20", "3 B 9:04, A 9:24"});
  EXPECT_EQ(Diagram(result), "A:2 - Loop:2 - B:2");
  EXPECT_EQ(result.inference.railway.sections[0].run.value, 12 * 60);
  EXPECT_EQ(result.timetable.segments[2].name, "Loop between A and B");
}

TEST(OpenLine, IsDoubledWhereTheyCrossAllAlongIt) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:20", "1 B 8:00, A 8:20", "4 A 9:00, B 9:20",
                                 "3 B 9:13, A 9:33", "6 A 10:13, B 10:33", "5 B 10:00, A 10:20"})),
            "A:2 = B:2");
}

TEST(OpenLine, GetsAThirdTrackWhereTrainsOvertakeOnIt) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:07", "4 A 8:02, B 8:05", "1 B 8:01, A 8:06"})),
            "A:2 # B:2");
}

TEST(OpenLine, StaysSingleForARareMissByAMinuteWhichIsListed) {
  const Conversion result = importing::Convert(
      DraftOf({"2 A 8:00, B 8:05, C 8:10", "1 C 7:59, B 8:04, A 8:09", "4 A 10:00, C 10:10"}), {});
  EXPECT_EQ(Diagram(result), "A:2 - B:2 - C:2");
  EXPECT_EQ(TimesOf(result, "1"), "C 7:59, B 8:04, A 8:09");
  EXPECT_THAT(ConflictsOf(result), ElementsAre(HasSubstr("a-b")));
}

TEST(Blocks, LetOneTrainFollowAnotherThroughASection) {
  // Four minutes apart over twelve.
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:12, C 8:15", "4 A 8:04, B 8:16, C 8:19"})),
            "A:2 --- B - C:2");
}

TEST(Termini, HoldTheTrainsThatStandBetweenTwoRuns) {
  EXPECT_EQ(Diagram(ImportSound({"2 A 8:00, B 8:05", "4 A 8:10, B 8:15", "6 A 8:20, B 8:25",
                                 "1 B 8:30, A 8:35", "3 B 8:40, A 8:45", "5 B 8:50, A 8:55"})),
            "A:2 - B:3");
}

TEST(PublishedTracks, AreKeptAndAddedTo) {
  const Conversion result =
      ImportSound({"2 A 8:00 @10, B 8:05-8:08 @2, C 8:13", "1 C 8:01, B 8:06-8:07, A 8:12 @9"});
  const auto ids = [&](int segment) {
    std::vector<std::string> tracks;
    for (const auto& track : result.timetable.segments[segment].tracks) tracks.push_back(track.id);
    return tracks;
  };
  EXPECT_THAT(ids(0), ElementsAre("9", "10"));
  EXPECT_THAT(ids(2), ElementsAre("2", "1"));
  EXPECT_EQ(result.message.trains(0).movements(0).track(), "10");
}

TEST(PublishedTracks, ConflictWhereTwoTrainsAreGivenTheSame) {
  const Conversion result = importing::Convert(
      DraftOf({"2 A 8:00, B 8:05-8:08 @1, C 8:13", "1 C 8:01, B 8:06-8:07 @1, A 8:12"}), {});
  EXPECT_EQ(Diagram(result), "A:2 - B:2 - C:2");
  EXPECT_THAT(ConflictsOf(result), ElementsAre(HasSubstr("B")));
}

TEST(SafetyTimes, AreTheLongestThatTheCrossingsKeep) {
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:05-8:09, C 8:14", "1 C 8:02, B 8:07-8:08, A 8:13"});
  EXPECT_THAT(result.timetable.safety, FieldsAre(120, 60));
}

TEST(SafetyTimes, AreShorterOnlyWhereTrainsRunCloser) {
  const Conversion result =
      ImportSound({"2 A 8:00, B 8:05-8:07, C 8:12", "1 C 8:02, B 8:07, A 8:12"});
  EXPECT_THAT(result.timetable.SafetyIn(1), FieldsAre(60, 60));
  EXPECT_THAT(result.timetable.SafetyIn(3), FieldsAre(0, 60));
}

TEST(LeastDwell, LetsALateTrainCutALongerStop) {
  const Conversion result =
      importing::Convert(DraftOf({"2 A 8:00, B 8:05-8:09, C 8:14-8:14:30, D 8:20"}),
                         {.pace = {.slack_percent = 0, .least_dwell = 60}});
  std::vector<rail::Seconds> slack;
  for (const auto& movement : result.timetable.trains[0].movements) slack.push_back(movement.slack);
  EXPECT_THAT(slack, ElementsAre(0, 0, 180, 0, 0, 0, 0));
}

}  // namespace
}  // namespace meetpass::test
