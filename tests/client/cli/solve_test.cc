#include <gmock/gmock.h>

#include <csignal>
#include <fstream>
#include <set>

#include "meetpass/v1/schedule.pb.h"
#include "proto/text/read_file.h"
#include "tests/client/cli/client_checks.h"
#include "tests/proto/small_line.h"
#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;

// 110 then leaves the single track at 8:21 and is 10 minutes late in two movements. 107 may enter
// it at 8:24, and is 9 minutes late in two.
constexpr const char* kTenMinutes =
    R"({"id": "e1", "disturbance": {"train": "110", "segment": "ab", "duration": "600s"}})";
constexpr int kTotalDelay = (2 * 10 + 2 * 9) * 60;

class Solve : public testing::Test {
 protected:
  Outcome Run(const std::string& events, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"solve", folder_.Write("line.json", text::ToJson(line_)),
                                     "--events", folder_.Write("events.jsonl", events)});
    return RunClient(options);
  }

  v1::Schedule RunForJson(const std::string& events, std::vector<std::string> options = {}) const {
    options.emplace_back("--json");
    const Outcome outcome = Run(events, options);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return FromJson<v1::Schedule>(outcome.out);
  }

  ScratchFolder folder_;
  v1::Timetable line_ = SmallLine();
};

TEST_F(Solve, TellsADispatcherWhoWaitsWhere) {
  EXPECT_THAT(Run(kTenMinutes), AllOf(Prints("Total delay        38m"), Prints("Optimal"),
                                      Prints("Hold 107 at Città until 08:24")));
}

TEST_F(Solve, PrintsTheScheduleAloneAsJsonWithEveryMethod) {
  for (const char* method : {"auto", "cbc", "search", "reference"}) {
    const v1::Schedule schedule = RunForJson(kTenMinutes, {"--method", method, "--threads", "1"});
    EXPECT_EQ(schedule.summary().total_delay().seconds(), kTotalDelay) << method;
    EXPECT_EQ(schedule.summary().quality(), v1::QUALITY_OPTIMAL) << method;
    EXPECT_EQ(schedule.trains_size(), 2);
  }
}

TEST_F(Solve, PassesTheSettingsOn) {
  const v1::Summary summary =
      RunForJson(kTenMinutes, {"--objective", "final-delay", "--max-delay", "1h30m"}).summary();
  EXPECT_EQ(summary.objective(), v1::OBJECTIVE_FINAL_DELAY);
  EXPECT_EQ(summary.max_delay().seconds(), 5400);
  EXPECT_THAT(Run(kTenMinutes, {"--horizon", "1m"}), Prints("The figures stop at the horizon"));
}

TEST_F(Solve, PrintsJustTheTrainsAskedFor) {
  EXPECT_THAT(Run(kTenMinutes, {"--train", "107"}),
              AllOf(Prints("Train 107: 9m late"), Not(Prints("Train 110"))));
  EXPECT_EQ(RunForJson(kTenMinutes, {"--train", "107"}).trains_size(), 1);
  EXPECT_THAT(Run(kTenMinutes, {"--train", "108"}), Refuses(R"(did you mean "107"?)"));
}

TEST_F(Solve, CountsTheSameEventOnce) {
  const v1::Schedule schedule = RunForJson(std::string(kTenMinutes) + "\n" + kTenMinutes);
  EXPECT_EQ(schedule.summary().total_delay().seconds(), kTotalDelay);
  EXPECT_EQ(schedule.event_sequence(), 1);
}

TEST_F(Solve, AddsUpEventsThatHaveNoId) {
  const std::string half =
      R"({"disturbance": {"train": "110", "segment": "ab", "duration": "300s"}})";
  EXPECT_EQ(RunForJson(half + half).summary().total_delay().seconds(), kTotalDelay);
}

TEST_F(Solve, RefusesTheSameIdWithOtherContent) {
  EXPECT_THAT(
      Run(std::string(kTenMinutes) +
          R"({"id": "e1", "disturbance": {"train": "110", "segment": "b", "until": "9:00"}})"),
      Refuses(R"(events.jsonl: event number 2: id "e1" belongs to an earlier event)"));
}

TEST_F(Solve, RevisesAndWithdrawsEventsByTheirIds) {
  const std::string revised = std::string(kTenMinutes) + R"(
      {"id": "e2", "replaces": "e1",
       "disturbance": {"train": "107", "segment": "ab", "duration": "60s"}})";
  EXPECT_EQ(RunForJson(revised + kTenMinutes).summary().total_delay().seconds(), 60);
  EXPECT_THAT(Run(revised + R"({"withdrawal": {"event": "e1"}})"), Prints("runs as timetabled"));
  EXPECT_THAT(Run(R"({"withdrawal": {"event": "e1"}})"),
              Refuses(R"(event number 1: there is no event "e1")"));
}

TEST_F(Solve, LetsLaterEventsNameAnExtraTrain) {
  const std::string extra = R"({"extraTrain": {"id": "9", "direction": "DIRECTION_ODD",
      "movements": [{"segment": "ab", "start": "9:00", "end": "9:10"}]}})";
  const std::string delay =
      R"({"disturbance": {"train": "9", "segment": "ab", "duration": "60s"}})";
  EXPECT_THAT(Run(extra + delay, {"--train", "9"}), Prints("Train 9: extra, 1m late"));
  EXPECT_THAT(Run(extra + R"({"time": "15:00", "closure": {"segment": "a", "until": "16:00"}})",
                  {"--train", "9"}),
              Prints("Train 9: extra, ends on time"));
  EXPECT_THAT(Run(delay + extra), Refuses(R"(train "9" is not in the timetable)"));
}

TEST_F(Solve, RefusesAnOverrideThatCannotBeMet) {
  EXPECT_THAT(Run(R"({"id": "p1", "pinOrder": {"first": "107", "second": "110", "segment": "ab"}}
                     {"pinOrder": {"first": "110", "second": "107", "segment": "ab"}})"),
              AllOf(Refuses("events.jsonl: event number 2: the override cannot be met"),
                    Refuses(R"(event "p1")")));
}

TEST_F(Solve, ProposesACancellationAsAnEventToAdd) {
  EXPECT_THAT(Run(R"({"time": "7:00",
                      "disturbance": {"train": "107", "segment": "b", "until": "10:00"}})",
                  {"--cancel-threshold", "1h"}),
              Prints(R"(add the event {"cancellation":{"train":"107"}})"));
}

TEST_F(Solve, NamesTheFileAndTheItemAtFault) {
  EXPECT_THAT(Run(""), Refuses("events.jsonl: the file is empty"));
  EXPECT_THAT(Run(R"({"disturbance": {"train": "111", "segment": "ab", "duration": "1s"}})"),
              Refuses(R"(events.jsonl: event number 1: train "111" is not in the timetable)"));
  const std::string day =
      R"({"disturbance": {"train": "110", "segment": "a", "duration": "86400s"}})";
  EXPECT_THAT(Run(day + day + day), Refuses("event number 3: train 110: its disturbances would"));
  line_.mutable_trains(0)->clear_direction();
  EXPECT_THAT(Run("[]"), Refuses("line.json: train 110: direction is missing"));
}

TEST_F(Solve, RefusesBadOptions) {
  EXPECT_THAT(Run("[]", {"--time-limit", "10"}), Refuses("has no unit"));
  EXPECT_THAT(Run("[]", {"--time-limit", "2h"}), Refuses("the limit is 1h"));
  EXPECT_THAT(Run("[]", {"--objective", "speed"}), Refuses("use total-delay, final-delay"));
  EXPECT_THAT(Run("[]", {"--threads", "-1"}), Refuses(R"(--threads "-1" is not a number)"));
}

TEST_F(Solve, WarnsOfTheTimetablesOwnConflictsAndResolvesThem) {
  // 107 enters the single track 4 minutes after 110 has left it.
  line_.mutable_safety()->mutable_meeting()->set_seconds(5 * 60);
  const Outcome outcome = Run("[]", {"--json"});
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("warning: "), HasSubstr("107"), HasSubstr("110")));
  EXPECT_EQ(FromJson<v1::Schedule>(outcome.out).summary().total_delay().seconds(), 2 * 60);
}

TEST_F(Solve, ReadsEitherFileFromStandardInput) {
  const std::string json = text::ToJson(line_);
  EXPECT_THAT(RunClient({"solve", "-"}, {.input = json}), Prints("Every train runs as timetabled"));
  EXPECT_THAT(RunClient({"solve", folder_.Write("line.json", json), "--events", "-"},
                        {.input = kTenMinutes}),
              Prints("38m"));
  EXPECT_THAT(RunClient({"solve", "-", "--events", "-"}), Refuses("cannot both"));
}

TEST_F(Solve, WritesTheReferenceModelButNeverOverAnInput) {
  EXPECT_THAT(Run(kTenMinutes, {"--write-lp", folder_.path() / "model.lp"}), Prints("38m"));
  EXPECT_THAT(folder_.Read("model.lp"), HasSubstr("Subject To"));
  EXPECT_THAT(Run(kTenMinutes, {"--write-lp", folder_.path() / "events.jsonl"}),
              Refuses("would overwrite"));
  EXPECT_EQ(folder_.Read("events.jsonl"), kTenMinutes);
  EXPECT_THAT(Run(kTenMinutes, {"--write-lp", folder_.path() / "no" / "model.lp"}),
              Refuses("No such file or directory"));
}

TEST_F(Solve, FailsWhenItsOutputCannotBeWritten) {
  EXPECT_THAT(RunClient({"solve", kExampleLine}, {.output_path = "/dev/full"}),
              Fails(1, "cannot write to standard output"));
  EXPECT_THAT(Run(kTenMinutes, {"--write-lp", "/dev/full"}), Fails(1, "cannot write /dev/full"));
}

constexpr const char* kExampleEvents = MEETPASS_SOURCE_DIR "/examples/fse-line-1-events.jsonl";

TEST_F(Solve, ProvesTheExample) {
  EXPECT_THAT(RunClient({"solve", kExampleLine, "--events", kExampleEvents, "--time-limit", "1m"}),
              Prints("Optimal"));
}

TEST_F(Solve, RunsTheExampleWithEveryKindOfEvent) {
  const std::string events = MEETPASS_SOURCE_DIR "/examples/heron-valley-events.jsonl";
  std::set<int> kinds;
  for (const v1::Event& event : text::ParseEvents(text::ReadFile(events))) {
    kinds.insert(event.kind_case());
  }
  EXPECT_EQ(kinds.size(), v1::Event::descriptor()->FindOneofByName("kind")->field_count());

  EXPECT_THAT(RunClient({"solve", kFeatureLine}),
              testing::FieldsAre(0, HasSubstr("Every train runs as timetabled"), ""));
  // X1 loses 25 minutes, and makes up 1 + 2 + 1. Its rolling stock is then ready at 9:04.
  EXPECT_THAT(RunClient({"solve", kFeatureLine, "--events", events, "--time-limit", "1m"}),
              AllOf(Prints("ALERT: The connection from X1 to S5"), Prints("trains' weights"),
                    Prints("X1     25m          21m"), Prints("until 09:04, for the rolling stock"),
                    Prints("Put S5 on track 1"), Prints("cut short"), Prints("(bir)     extra")));
}

bool CatchesCtrlC(pid_t pid) {
  std::ifstream status("/proc/" + std::to_string(pid) + "/status");
  for (std::string word; status >> word;) {
    if (word != "SigCgt:") continue;
    std::uint64_t caught = 0;
    status >> std::hex >> caught;
    return (caught >> (SIGINT - 1) & 1) != 0;
  }
  return false;
}

TEST_F(Solve, PrintsTheBestSoFarOnCtrlC) {
  // The reference method needs far longer for a whole day than this test waits.
  ClientProcess solve({"solve", kExampleLine, "--events", kExampleEvents, "--method", "reference",
                       "--time-limit", "1h", "--json"});
  ASSERT_TRUE(Eventually([&] { return CatchesCtrlC(solve.pid()); }));
  kill(solve.pid(), SIGINT);
  EXPECT_EQ(solve.Wait(), 0);
  EXPECT_THAT(solve.err(), HasSubstr("interrupted"));
  const auto schedule = FromJson<v1::Schedule>(solve.out());
  EXPECT_EQ(schedule.summary().quality(), v1::QUALITY_FEASIBLE);
  EXPECT_EQ(schedule.trains_size(), 46);
}

}  // namespace
}  // namespace meetpass::test
