#include <gmock/gmock.h>

#include <regex>

#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "proto/translation/timetable.h"
#include "solver/rescheduler.h"
#include "tests/client/cli/client_checks.h"
#include "tests/support/real_feeds.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr const char* kGrid = MEETPASS_SOURCE_DIR "/examples/marten-dale-grid.csv";
constexpr const char* kRunning = MEETPASS_SOURCE_DIR "/examples/marten-dale-running.csv";

class Import : public testing::Test {
 protected:
  std::string Path(const std::string& name) const { return folder_.path() / name; }

  ScratchFolder folder_;
};

TEST_F(Import, LeadsFromASpreadsheetToARescheduling) {
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--territory", "dale", "-o", Path("dale.json")}),
              AllOf(Prints("Territory dale: 8 trains and 5 stations"),
                    Prints("where trains meet or pass: Corbeck\n"), Prints("have no conflicts")));
  const ServerProcess server({"--timetable", Path("dale.json")});
  EXPECT_THAT(
      RunClient({"report", "delay", "101", "Birch Halt", "20m", "--server", server.address()}),
      Prints("Hold 102 at Corbeck until 07:07:31, to meet 101"));
}

TEST_F(Import, UsesTheRailwayAsItsOperatorHasCorrectedIt) {
  const Outcome inferred = RunClient({"import", "csv", kGrid, "--write-line", Path("line.csv")});
  EXPECT_THAT(inferred.err, HasSubstr("Inferred from the times"));
  const std::vector<std::string> again = {"import", "csv", kGrid, "--line", Path("line.csv")};
  EXPECT_EQ(RunClient(again).out,
            std::regex_replace(inferred.out, std::regex(R"(,"tracksAssumed":true)"), ""));

  std::string line = folder_.Read("line.csv");
  line[line.find("Birch Halt,1") + 11] = '2';
  folder_.Write("line.csv", line);
  folder_.Write("dale.json", RunClient(again).out);
  const std::string delay =
      R"({"disturbance": {"train": "101", "segment": "Aldermouth", "duration": "1200s"}})";
  EXPECT_THAT(RunClient({"solve", Path("dale.json"), "--events", "-"}, {.input = delay}),
              Prints("Hold 102 at Birch Halt until 06:59:35, to meet 101 (was at Corbeck)"));
}

TEST_F(Import, SaysWhatItAssumedAndWhatItLearned) {
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--slack", "7%", "-o", Path("dale.json")}),
              AllOf(Prints("makes up 7% of a running time"), Prints("cuts a stop to 1m")));
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--history", kRunning, "-o", Path("dale.json")}),
              AllOf(Prints("of 56 trains on 7 days"), Prints("Usually late: 103 ("),
                    Prints("does not use: Birch Halt (2 crossings)"),
                    Prints("do not report: Dunnock Bridge")));
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--freight", "999"}),
              Refuses(R"(no train "999")"));
  const std::string history = folder_.Write("past.csv", "");
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--history", history, "-o", history}),
              Refuses("the history"));
}

TEST_F(Import, GivesADayWhoseCrossingsAndBasesOutlastARestart) {
  RunClient({"import", "csv", kGrid, "-o", Path("dale.json")});
  const auto run = [](const ServerProcess& server, std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--server", server.address()});
    return RunClient(arguments);
  };
  std::string before;
  {
    const ServerProcess server({"--timetable", Path("dale.json"), "--data-dir", Path("data")});
    run(server, {"report", "left", "102", "Corbeck", "6:48"});
    EXPECT_THAT(run(server, {"report", "left", "101", "Aldermouth", "6:50"}),
                Prints("cross at Birch Halt"));
    before = run(server, {"show", "--json"}).out;
  }
  const ServerProcess server({"--data-dir", Path("data")});
  EXPECT_EQ(run(server, {"show", "--json"}).out, before);
  EXPECT_THAT(before, HasSubstr(R"("onUnknownTrack":true)"));
  EXPECT_THAT(run(server, {"show", "101"}), Prints("06:30:00 presumed  06:50:00 reported"));
}

TEST_F(Import, ListsWhatConflictsOnTheOperatorsRailway) {
  const std::string line = folder_.Write(
      "line.csv", "station,tracks\nAldermouth\nBirch Halt\nCorbeck,1\nDunnock Bridge\nMarten Head");
  EXPECT_THAT(RunClient({"import", "csv", kGrid, "--line", line, "-o", Path("dale.json")}),
              AllOf(Prints("with these conflicts"), Prints("conflict in Corbeck")));
}

TEST_F(Import, WritesNothingWhenItRefuses) {
  const std::string old = folder_.Write("old.json", "old");
  const std::string line = folder_.Write("line.csv", "station\nAldermouth\nBirch Halt");
  const std::string source = folder_.Write("day.csv", "train,station,time\n1,A,8:00\n1,B,8:05");
  const auto run = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"import", "csv"});
    return RunClient(arguments);
  };
  EXPECT_THAT(run({kGrid, "-o", old, "--line", line}), Refuses("which is not listed"));
  EXPECT_THAT(run({kGrid, "-o", old, "--from", "Corbeck"}), Refuses("--from and --to go together"));
  EXPECT_THAT(run({kGrid, "-o", old, "--write-line", Path("no/such.csv")}), Refuses("such.csv"));
  EXPECT_THAT(run({kGrid, "-o", old, "--write-line", old}), Refuses("overwrite the line file"));
  EXPECT_THAT(run({source, "-o", source}), Refuses("overwrite the source"));
  EXPECT_EQ(folder_.Read("old.json"), "old");
}

TEST_F(Import, ChecksItsOptionsBeforeItReadsTheSource) {
  for (const char* kind : {"csv", "gtfs"}) {
    const auto run = [&](const std::string& option, const std::string& value) {
      return RunClient({"import", kind, Path("absent"), "-o", Path("day.json"), option, value});
    };
    EXPECT_THAT(run("--from", "Corbeck"), Refuses("--from and --to go together"));
    EXPECT_THAT(run("--least-dwell", "soon"), Refuses("--least-dwell"));
    EXPECT_THAT(run("--territory", "dale "), Refuses("--territory"));
    EXPECT_THAT(run("--time-zone", "Marten/Dale"), Refuses(R"(time zone "Marten/Dale")"));
    EXPECT_THAT(run("--write-line", Path("no/such.csv")), Refuses("such.csv"));
  }
}

TEST_F(Import, NamesAnAgencysUnknownTimeZoneAndTakesAnother) {
  const ScratchFolder feed;
  feed.Write("agency.txt", "agency_id,agency_timezone\nm,Marten/Dale\n");
  feed.Write("routes.txt", "route_id,route_type\nr,2\n");
  feed.Write("calendar_dates.txt", "service_id,date,exception_type\ns,20260513,1\n");
  feed.Write("trips.txt", "route_id,service_id,trip_id\nr,s,1\n");
  feed.Write("stops.txt", "stop_id,stop_name\na,Aber\nb,Beck\n");
  feed.Write("stop_times.txt",
             "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
             "1,08:00:00,08:00:00,a,1\n1,08:10:00,08:10:00,b,2\n");
  std::vector<std::string> command = {"import", "gtfs", feed.path(), "--date=2026-05-13",
                                      "--route=r"};
  EXPECT_THAT(RunClient(command), Refuses(R"(agency.txt: time zone "Marten/Dale")"));
  command.emplace_back("--time-zone=Europe/Rome");
  EXPECT_THAT(RunClient(command).out, HasSubstr("Europe/Rome"));
}

class RealLine : public Import, public testing::WithParamInterface<FeedLine> {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(GetParam().path()))
      GTEST_SKIP() << GetParam().path() << " is absent";
    ASSERT_THAT(RunClient(GetParam().ImportTo(Path("line.json"))), Prints("Inferred"));
    timetable_ = FromJson<v1::Timetable>(folder_.Read("line.json"));
  }

  v1::Timetable timetable_;
};

TEST_P(RealLine, RunsAllButOnTimeAndIsRescheduledAfterADelay) {
  ASSERT_EQ(timetable_.trains_size(), GetParam().trains);
  const ServerProcess server({"--timetable", Path("line.json"), "--time-limit", "2s"});
  const auto summary = [&] {
    return FromJson<v1::Schedule>(RunClient({"show", "--json", "--server", server.address()}).out)
        .summary();
  };
  const std::int64_t undisturbed = summary().final_delay().seconds();
  EXPECT_LT(undisturbed, 60 * timetable_.trains_size());

  const v1::Train& train = timetable_.trains(timetable_.trains_size() / 3);
  EXPECT_THAT(RunClient({"report", "delay", train.id(), train.movements(1).segment(), "20m",
                         "--server", server.address()}),
              Prints("revision"));
  EXPECT_GE(summary().total_delay().seconds(), 20 * 60);
}

TEST_P(RealLine, HasNoTrainEndTwoMinutesLaterForHalfAMinute) {
  const auto line = std::make_shared<const rail::Timetable>(translation::ToTimetable(timetable_));
  const rail::Schedule undisturbed = Rescheduler(line).Solve();
  for (rail::TrainIndex late = 0; late < std::ssize(line->trains); ++late) {
    Rescheduler rescheduler(line);
    rescheduler.Resume(undisturbed);
    rescheduler.Apply({.kind = rail::Disturbance{.train = late, .duration = 30}});
    const rail::Schedule schedule = rescheduler.Solve();
    for (size_t train = 0; train < line->trains.size(); ++train) {
      ASSERT_LE(schedule.trains[train]->times.back(), undisturbed.trains[train]->times.back() + 120)
          << line->trains[train].id << ", when " << line->trains[late].id << " is late";
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Feeds, RealLine, testing::ValuesIn(FeedLines()),
                         [](const auto& line) { return line.param.name; });

class LeccoLine : public RealLine {};

TEST_P(LeccoLine, HasItsLoopsAndItsDoubleTrack) {
  std::vector<std::string> wide;
  for (const v1::Segment& segment : timetable_.segments()) {
    if (segment.tracks_size() > 1) wide.push_back(segment.name());
  }
  for (const char* name :
       {"Triuggio", "Molteno", "Villasanta", "Besana", "Costa Masnaga", "Valmadrera", "Oggiono"}) {
    EXPECT_THAT(wide, testing::Contains(testing::StartsWith(name)));
  }
  EXPECT_THAT(wide, testing::Contains(AllOf(HasSubstr("Sesto"), HasSubstr("Monza"))));
  EXPECT_THAT(wide, testing::Not(testing::Contains(HasSubstr("Buttafava"))));
}

INSTANTIATE_TEST_SUITE_P(Feeds, LeccoLine, testing::Values(FeedLines().front()));

}  // namespace
}  // namespace meetpass::test
