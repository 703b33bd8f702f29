#include <gmock/gmock.h>

#include <iterator>
#include <sstream>

#include "client/connection/connection.h"
#include "tests/client/cli/served_line.h"

namespace meetpass::test {
namespace {

using testing::ContainsRegex;
using testing::Field;

class LiveDay : public ServedLine {
 protected:
  // Returns the id that the command printed.
  std::string Report(const std::vector<std::string>& arguments) const {
    const Outcome outcome = Run(arguments);
    const std::string before = "Accepted as ";
    EXPECT_THAT(outcome, Prints(before));
    return outcome.out.substr(before.size(), outcome.out.find(" (") - before.size());
  }

  v1::Schedule Schedule() const { return FromJson<v1::Schedule>(Run({"show", "--json"}).out); }
  std::int64_t MinutesOfDelay() const { return Schedule().summary().total_delay().seconds() / 60; }

  // Runs the command that the output suggests, just as it is printed.
  static Outcome RunSuggested(const Outcome& outcome, const std::string& first_words) {
    const size_t start = outcome.out.find("meetpass " + first_words);
    std::istringstream line(outcome.out.substr(start, outcome.out.find('\n', start) - start));
    return RunClient({std::next(std::istream_iterator<std::string>(line)), {}});
  }
};

TEST_F(LiveDay, AnInstructionNamesTheEventAtItsRoot) {
  const std::string id = Report({"report", "delay", "110", "ab", "10m"});
  const auto instructs =
      Field(&Outcome::out, ContainsRegex("Hold 107 at Città until 08:24.* 110.* 9m +" + id));
  EXPECT_THAT(Run({"show"}), instructs);
  EXPECT_THAT(Run({"show", "107"}), instructs);
  EXPECT_THAT(Run({"show", "110"}), Not(Prints("Hold 107")));
}

TEST_F(LiveDay, PositionsAreFactsEvenEarlyAndOnAnotherTrack) {
  Report({"report", "left", "110", "alberobello", "8:01"});
  Report({"report", "entered", "110", "Città", "8:09", "--track", "2"});
  EXPECT_THAT(Run({"show", "110"}),
              AllOf(Prints("now 08:09:00"), Prints("leaves 2m early"), Prints("2      08:09:00")));
  EXPECT_THAT(Run({"report", "left", "110", "b", "8:05"}), Refuses("cannot have left Città"));
}

TEST_F(LiveDay, AClosureIsRevisedAndWithdrawnByThePrintedId) {
  // 107 waits in Città, and is late in both its movements.
  const std::string id = Report({"report", "closure", "ab", "8:12", "8:20", "--at", "7:00"});
  EXPECT_EQ(MinutesOfDelay(), 2 * 5);
  Report({"report", "closure", "ab", "8:12", "8:30", "--replaces", id, "--at", "7:05"});
  EXPECT_EQ(MinutesOfDelay(), 2 * 15);
  EXPECT_THAT(Run({"report", "withdraw", id, "--at", "7:10"}), Prints("runs as timetabled"));
  EXPECT_THAT(Run({"report", "withdraw", "nothing"}), Refuses(R"(no event "nothing")"));
  EXPECT_THAT(Run({"report", "closure", "ab", "9:00", "8:00"}), Refuses("UNTIL must be later"));
}

TEST_F(LiveDay, ARestrictionSlowsATrain) {
  Report({"report", "restriction", "ab", "8:12", "9:00", "--extra-time", "4m"});
  EXPECT_EQ(MinutesOfDelay(), 4);
  EXPECT_THAT(Run({"report", "restriction", "ab", "8:12", "9:00", "--speed", "30"}),
              Refuses("has no length in the timetable; give --extra-time"));
}

TEST_F(LiveDay, TrainsAreCancelledCutShortAndAdded) {
  EXPECT_THAT(Run({"report", "cancel", "107"}), Prints("cancelled"));
  EXPECT_THAT(Run({"report", "cancel", "110", "--ends-at", "a"}), Prints("(a)  cut short"));
  EXPECT_THAT(Run({"report", "extra", "9107", "--like", "107", "--start", "9:00"}),
              Prints("09:12:00  ab"));
  EXPECT_THAT(Run({"report", "extra", "9", "--file", "-"}, text::ToJson(SmallLine().trains(0))),
              Prints("08:12:00  Città (b)"));
  Report({"report", "delay", "9107", "ab", "3m"});
  EXPECT_THAT(Run({"show", "9107"}), Prints("Train 9107: extra, 3m late"));
  EXPECT_THAT(Run({"report", "extra", "110", "--like", "107", "--start", "9:00"}),
              Refuses("there is a train 110 already"));
}

TEST_F(LiveDay, ASegmentThatIsPassedTwiceNeedsAVisit) {
  ASSERT_EQ(Run({"delete", "valley"}).status, 0);
  ASSERT_EQ(Run({"load", kFeatureLine}).status, 0);
  EXPECT_THAT(Run({"hold", "S5", "Cray Junction", "9:00"}), Refuses("2 times; give --visit"));
  EXPECT_THAT(Run({"hold", "S5", "Cray Junction", "9:00", "--visit", "2"}),
              Prints("08:56:00  Hold S5"));
}

TEST_F(LiveDay, OverridesAreListedUntilLifted) {
  EXPECT_THAT(Run({"overrides"}), Prints("No override stands"));
  const std::string hold = Report({"hold", "107", "b", "8:20"});
  const std::string track = Report({"pin", "track", "110", "b", "2"});
  Report({"report", "delay", "107", "ab", "1m", "--at", "7:00"});
  EXPECT_THAT(Run({"overrides"}), AllOf(Prints("hold 107 at Città until 08:20:00"), Prints(hold),
                                        Prints(track), Not(Prints("longer"))));
  Report({"lift", hold});
  const auto standing = FromJson<v1::ListEventsResponse>(Run({"overrides", "--json"}).out);
  ASSERT_EQ(standing.events_size(), 1);
  EXPECT_EQ(standing.events(0).event().id(), track);
}

TEST_F(LiveDay, AnOverrideThatCannotBeMetIsBadInput) {
  Report({"pin", "order", "107", "110", "ab", "--id", "first"});
  EXPECT_THAT(Run({"pin", "meet", "110", "107", "b"}), Refuses("first"));
  EXPECT_THAT(Run({"what-if", "pin", "order", "110", "107", "ab"}), Refuses("first"));
}

TEST_F(LiveDay, AnOverrideThatFactsRuleOutRaisesAnAlert) {
  Report({"pin", "order", "107", "110", "ab"});
  EXPECT_THAT(Run({"report", "entered", "110", "ab", "8:01"}), Prints("\n!! ALERT: "));
  EXPECT_THAT(Run({"overrides"}), Prints("NOT MET"));
}

TEST_F(LiveDay, AProposalIsAcceptedByTheCommandThatItGives) {
  ASSERT_EQ(Run({"settings", "--cancel-threshold", "30m"}).status, 0);
  const Outcome late = Run({"report", "until", "107", "b", "10:00", "--at", "7:00"});
  ASSERT_THAT(late, Prints("To accept: meetpass report cancel 107 --server"));
  EXPECT_THAT(RunSuggested(late, "report"), AllOf(Prints("cancelled"), Not(Prints("Proposal"))));
}

TEST_F(LiveDay, WhatIfShowsTheFiguresBesideTodaysAndChangesNothing) {
  const std::uint64_t revision = Schedule().revision();
  EXPECT_THAT(
      Run({"what-if", "delay", "110", "ab", "10m"}),
      AllOf(Prints("Today    0s"), Prints("What if  38m "), Prints("new  08:15:00  Hold 107")));
  const auto tried = FromJson<v1::WhatIfResponse>(
      Run({"what-if", "--objective", "final-delay", "--events", "-", "cancel", "107", "--json"},
          R"({"disturbance": {"train": "110", "segment": "ab", "duration": "600s"}})")
          .out);
  EXPECT_EQ(tried.schedule().summary().objective(), v1::OBJECTIVE_FINAL_DELAY);
  EXPECT_EQ(tried.schedule().summary().total_delay().seconds(), 2 * 10 * 60);
  EXPECT_THAT(Run({"what-if", "delay", "111", "ab", "1m"}), Refuses(R"(meetpass: train "111")"));
  EXPECT_EQ(Schedule().revision(), revision);
}

TEST_F(LiveDay, AnAlternativeIsBroughtAboutByTheCommandThatItGives) {
  Report({"report", "delay", "110", "a", "10m", "--at", "7:50"});
  EXPECT_EQ(MinutesOfDelay(), 3 * 10 + 2 * 9);
  // The only other order has 110 wait until 8:28.
  const Outcome listed = Run({"what-if", "--alternatives", "3"});
  ASSERT_THAT(listed, AllOf(Prints("Alternative 1  1h21m (+33m)"), Prints("No other alternative")));
  EXPECT_EQ(RunSuggested(listed, "pin").status, 0);
  EXPECT_EQ(MinutesOfDelay(), 3 * 27);
  EXPECT_THAT(Run({"what-if", "--alternatives", "6"}), Refuses("from 1 to 5"));
}

TEST_F(LiveDay, HistoryListsEventsWithWhatSupersededThem) {
  EXPECT_THAT(Run({"history", "events"}), Prints("No events"));
  Report({"report", "delay", "107", "ab", "5m", "--id", "d1"});
  Report({"report", "entered", "110", "a", "8:00", "--id", "p1"});
  Report({"report", "withdraw", "d1", "--id", "w1"});
  EXPECT_EQ(Run({"history", "events"}).out, R"(No.  Id  Time      Superseded by  Event
1    d1  -         w1             107 needs 5m longer in ab
2    p1  08:00:00  -              110 entered Alberobello at 08:00:00
3    w1  -         -              event d1 is withdrawn
)");
  const auto without_the_position = AllOf(Prints("\n1 "), Not(Prints("\n2 ")), Prints("\n3 "));
  EXPECT_THAT(Run({"history", "events", "--train", "107"}), without_the_position);
  EXPECT_THAT(Run({"history", "events", "--no-positions"}), without_the_position);
  EXPECT_THAT(Run({"history", "events", "--train", "108"}), Refuses(R"(did you mean "107"?)"));
  EXPECT_THAT(Run({"history", "events", "--export", "--no-positions"}), Refuses("the whole day"));
}

TEST_F(LiveDay, HistoryFetchesEveryPage) {
  constexpr int kEvents = 1003;
  client::Connection connection((client::Address(server_.address())));
  v1::ReportEventRequest request;
  *request.mutable_event() = text::ParseEvents(R"({"time": "8:00",
      "position": {"train": "110", "segment": "a", "kind": "POSITION_KIND_ENTERED"}})")
                                 .front();
  for (int i = 0; i < kEvents; ++i) connection.Call(request);
  const auto listed = FromJson<v1::ListEventsResponse>(Run({"history", "events", "--json"}).out);
  ASSERT_EQ(listed.events_size(), kEvents);
  EXPECT_EQ(listed.events(kEvents - 1).sequence(), kEvents);
}

TEST_F(LiveDay, AnEarlierDayIsShownAndExportedWithItsOwnTimetable) {
  Report({"report", "delay", "110", "ab", "10m"});
  const std::string revision = std::to_string(Schedule().revision());
  v1::Timetable tomorrow = SmallLine();
  tomorrow.set_service_date("2024-03-01");
  tomorrow.mutable_trains(1)->set_id("109");
  ASSERT_EQ(Run({"load", "-", "--replace"}, text::ToJson(tomorrow)).status, 0);

  EXPECT_THAT(Run({"history", "days"}).out,
              ContainsRegex("2024-02-29  1 .*2024-03-01  0 .*current"));
  EXPECT_THAT(Run({"show", "--revision", revision}), Prints("107    9m"));
  EXPECT_THAT(Run({"show", "--revision", "999"}), Refuses("999"));
  EXPECT_THAT(Run({"history", "events", "--day", "999"}), Refuses("999"));

  const std::string day = std::to_string(
      FromJson<v1::ListDaysResponse>(Run({"history", "days", "--json"}).out).days(0).id());
  const ScratchFolder folder;
  const std::string line =
      folder.Write("day.json", Run({"history", "timetable", "--day", day}).out);
  const auto solve = [&](const Outcome& events) {
    return RunClient({"solve", line, "--events", "-"}, {.input = events.out});
  };
  EXPECT_THAT(solve(Run({"history", "events", "--day", day, "--export"})), Prints("107    9m"));
  EXPECT_THAT(solve(Run({"history", "events", "--export"})), Prints("runs as timetabled"));
}

}  // namespace
}  // namespace meetpass::test
