#include <gmock/gmock.h>

#include "meetpass/v1/service.pb.h"
#include "solver/rail/clock_time.h"
#include "tests/client/cli/served_line.h"
#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;

class ServerCommands : public ServedLine {
 protected:
  v1::Territory FirstTerritory() const {
    return FromJson<v1::ListTerritoriesResponse>(Run({"territories", "--json"}).out).territories(0);
  }
};

TEST_F(ServerCommands, ReportShowsTheNewScheduleAndShowRepeatsIt) {
  const auto shows_the_wait = Prints("107    9m           9m           08:34:00");
  EXPECT_THAT(Run({"show"}), Prints("Every train runs as timetabled"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "10m"}),
              AllOf(Prints("(event number 1)"), shows_the_wait));
  EXPECT_THAT(Run({"show"}), shows_the_wait);
  EXPECT_THAT(Run({"show", "107"}), AllOf(Prints("Train 107: 9m late"), Not(Prints("Train 110"))));
  EXPECT_EQ(FromJson<v1::Schedule>(Run({"show", "--json"}).out).trains_size(), 2);
}

TEST_F(ServerCommands, ReportUntilTakesANameAndMovesTheClock) {
  const auto schedule = FromJson<v1::Schedule>(
      Run({"report", "until", "107", "città", "8:30", "--at", "8:14", "--json"}).out);
  EXPECT_EQ(schedule.now(), "08:14:00");
  EXPECT_EQ(schedule.trains(1).movements(0).end(), "08:30:00");
}

TEST_F(ServerCommands, ReportWithoutWaitingGivesOnlyTheReceipt) {
  EXPECT_EQ(Run({"report", "delay", "110", "ab", "1m", "--id", "e1", "--no-wait"}).out,
            "Accepted as e1 (event number 1).\n");
  const Outcome second = Run({"report", "delay", "110", "ab", "1m", "--no-wait", "--json"});
  EXPECT_EQ(FromJson<v1::ReportEventResponse>(second.out).sequence(), 2);
}

TEST_F(ServerCommands, ReportCountsTheSameIdOnce) {
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "10m", "--id", "e1"}), Prints("38m"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "10m", "--id", "e1"}),
              AllOf(Prints("Already accepted as e1"), Prints("38m")));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "11m", "--id", "e1"}),
              AllOf(Refuses("e1"), Refuses("--replaces")));
}

TEST_F(ServerCommands, BadReportsAreRefusedAndChangeNothing) {
  EXPECT_THAT(Run({"report", "delay", "111", "ab", "5m"}),
              Refuses(R"(meetpass: train "111" is not in the timetable; did you mean "110"?)"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "5"}), Refuses("write 5m for minutes"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "-5m"}), Refuses("is negative"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "25h"}), Refuses("the limit is 24h"));
  EXPECT_THAT(Run({"report", "delay", "110", "Citt\xe0", "5m"}), Refuses("is not UTF-8"));
  EXPECT_THAT(Run({"report", "until", "110", "ab", "noon"}), Refuses("is not a clock time"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "5m", "--at", ""}), Refuses("--at"));
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "5m", "--territory", "hill"}), Refuses("hill"));
  EXPECT_EQ(FirstTerritory().events(), 0);
}

TEST_F(ServerCommands, AReportThatIsCutOffSaysHowToRepeatItSafely) {
  ASSERT_EQ(Run({"delete", "valley"}).status, 0);
  ASSERT_EQ(Run({"load", kExampleLine}).status, 0);
  // The reference method needs far longer for a whole day than this test waits.
  ASSERT_EQ(Run({"settings", "--method", "reference", "--time-limit", "1h", "--no-wait"}).status,
            0);
  ClientProcess report({"report", "delay", "110", "b11", "30m", "--server", server_.address()});
  ASSERT_TRUE(Eventually([&] { return FirstTerritory().events() == 1; }));
  server_.Kill();
  EXPECT_EQ(report.Wait(), 1);
  EXPECT_THAT(report.err(), HasSubstr("send it again with --id delay-"));
}

TEST_F(ServerCommands, LoadReplacesADayWithEventsOnlyWhenTold) {
  ASSERT_EQ(Run({"report", "delay", "110", "ab", "10m"}).status, 0);
  EXPECT_THAT(Load(SmallLine()), Prints("already has this timetable"));
  v1::Timetable tomorrow = SmallLine();
  tomorrow.set_service_date("2024-03-01");
  EXPECT_THAT(Load(tomorrow), Refuses("--replace"));
  EXPECT_THAT(Run({"load", "-", "--replace"}, text::ToJson(tomorrow)), Prints("Loaded"));
  EXPECT_EQ(FirstTerritory().service_date(), "2024-03-01");
}

TEST_F(ServerCommands, LoadPassesOnTheTimetablesConflicts) {
  v1::Timetable tight = SmallLine();
  tight.mutable_safety()->mutable_meeting()->set_seconds(5 * 60);
  EXPECT_THAT(Load(tight), testing::FieldsAre(0, HasSubstr("Loaded"), HasSubstr("warning: ")));
}

TEST_F(ServerCommands, MessagesMayPassTheUsualFourMebibytes) {
  // 200 trains pass 200 segments with long ids, two minutes apart.
  v1::Timetable large;
  large.set_territory("valley");
  for (int i = 0; i < 200; ++i) {
    large.add_segments()->set_id(std::string(120, 's') + std::to_string(i));
    large.mutable_segments(i)->add_tracks()->set_id("1");
  }
  for (int t = 0; t < 200; ++t) {
    v1::Train& train = *large.add_trains();
    train.set_id(std::to_string(t));
    train.set_direction(v1::DIRECTION_EVEN);
    for (int i = 0; i < 200; ++i) {
      v1::Movement& movement = *train.add_movements();
      movement.set_segment(large.segments(i).id());
      movement.set_start(rail::FormatClockTime((2 * t + i) * rail::kMinute));
      movement.set_end(rail::FormatClockTime((2 * t + i + 1) * rail::kMinute));
    }
  }
  ASSERT_GT(large.ByteSizeLong(), 4 << 20);
  EXPECT_THAT(Load(large), Prints("200 trains"));
  EXPECT_THAT(Run({"show"}), Prints("Every train runs as timetabled"));
}

TEST_F(ServerCommands, SettingsChangeOnlyWhatIsGiven) {
  EXPECT_THAT(Run({"settings"}), Prints("objective          total-delay"));
  EXPECT_THAT(Run({"settings", "--objective", "final-delay", "--max-delay", "2h"}),
              AllOf(Prints("max-delay          2h"), Prints("Optimal with no delay over 2h")));
  EXPECT_THAT(Run({"settings", "--max-delay", "none", "--no-wait"}),
              AllOf(Prints("objective          final-delay"), Prints("max-delay          none")));
  EXPECT_THAT(Run({"settings", "--time-limit", "0s"}), Refuses("time limit is too short"));
  EXPECT_EQ(FromJson<v1::Settings>(Run({"settings", "--json"}).out).objective(),
            v1::OBJECTIVE_FINAL_DELAY);
}

TEST_F(ServerCommands, SettingsIncludeThoseForSteadyAdvice) {
  ASSERT_EQ(Run({"settings", "--commitment-window", "10m", "--minimum-gain", "5m", "--buffer", "2m",
                 "--buffer-allowance", "0", "--cancel-threshold", "1h", "--report-grace", "30s"})
                .status,
            0);
  EXPECT_THAT(Run({"settings"}), Prints(R"(
commitment-window  10m
minimum-gain       5m
buffer             2m
buffer-allowance   0%
cancel-threshold   1h
report-grace       30s
)"));
}

TEST_F(ServerCommands, TerritoriesAreListedChosenAndDeleted) {
  ASSERT_EQ(Run({"load", kExampleLine}).status, 0);
  EXPECT_THAT(Run({"territories"}), AllOf(Prints("fse-line-1  2013-10-15  46"), Prints("valley")));
  EXPECT_THAT(Run({"show"}), Refuses("--territory"));
  EXPECT_THAT(Run({"show", "--territory", "valley"}), Prints("valley, revision"));
  EXPECT_THAT(Run({"delete", "valley"}), Prints("Deleted valley"));
  EXPECT_THAT(Run({"delete", "valley"}), Refuses("valley"));
  EXPECT_THAT(Run({"delete", "fse-line-1"}), Prints("Deleted"));
  EXPECT_THAT(Run({"territories"}), Prints("no territory"));
}

TEST_F(ServerCommands, TheEnvironmentNamesTheServerAndItsProxyIsIgnoredOnLoopback) {
  // As a proxy, the server itself would turn the connection down.
  EXPECT_THAT(RunClient({"territories"}, {.variables = {"MEETPASS_SERVER=" + server_.address(),
                                                        "grpc_proxy=http://" + server_.address()}}),
              Prints("valley"));
}

TEST_F(ServerCommands, AServerThatIsGoneOrSilentIsAFailureNotBadInput) {
  const auto unreachable = Fails(1, "no server answers at " + server_.address());
  server_.Pause();
  EXPECT_THAT(Run({"show"}), unreachable);
  server_.Kill();
  EXPECT_THAT(Run({"show"}), unreachable);
  EXPECT_THAT(Run({"watch"}), unreachable);
  EXPECT_THAT(Run({"report", "delay", "110", "ab", "5m"}), unreachable);
}

}  // namespace
}  // namespace meetpass::test
