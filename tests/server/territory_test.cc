#include "solver/rail/input_error.h"
#include "tests/server/registry_fixture.h"

namespace meetpass::test {
namespace {

using server::StorageError;
using testing::ElementsAre;
using testing::HasSubstr;
using text::ToJson;

using Events = RegistryFixture;

TEST_F(Events, AreTheSameIfTheyMeanTheSame) {
  v1::Event event = Late("a");
  event.set_time("7:05");
  EXPECT_FALSE(Line().Report(event).receipt.duplicate);
  Line().Report(Late("b"));

  event.set_time("07:05:00");
  event.mutable_disturbance()->set_segment("Conversano - Castellana Grotte");
  const server::Receipt again = Line().Report(event).receipt;
  EXPECT_TRUE(again.duplicate);
  EXPECT_EQ(again.sequence, 1);
  EXPECT_EQ(Line().day().events.size(), 2);
}

TEST_F(Events, MayNotReuseAnIdForOtherContent) {
  Line().Report(Late("a", 600));
  EXPECT_THAT([&] { Line().Report(Late("a", 601)); }, IsRefused(Code::kAlreadyExists, "\"a\""));
  EXPECT_EQ(Line().day().events.size(), 1);
}

TEST_F(Events, WithoutAnIdEachGetTheirOwn) {
  const server::Receipt first = Line().Report(Late("")).receipt;
  EXPECT_NE(Line().Report(Late("")).receipt.id, first.id);
  Restart();
  EXPECT_TRUE(Line().Report(Late(first.id)).receipt.duplicate);
}

TEST_F(Events, ThatCannotFollowTheOthersAreNotLoggedThoughADuplicateStillPasses) {
  Line().Report(Late("a", 24 * rail::kHour));
  Line().Report(Late("b", 24 * rail::kHour));
  EXPECT_THROW(Line().Report(Late("c", 1)), rail::InputError);
  EXPECT_TRUE(Line().Report(Late("b", 24 * rail::kHour)).receipt.duplicate);
  EXPECT_EQ(store->Days(Line().id()).at(0).events, 2);
}

TEST(ADaysEvents, AreFreedWithoutRecursionWhileACopyKeepsItsOwn) {
  auto events = std::make_unique<server::Events>();
  events->Add({.id = "first"}, "", {});
  const server::Events copy = *events;
  for (int i = 0; i < 300'000; ++i) events->Add({}, "", {});
  EXPECT_EQ(events->After(1).size(), 300'000);
  events.reset();
  EXPECT_EQ(copy.After(0).at(0)->event.id, "first");
}

TEST_F(Events, AreReplayedOnlyToVetAnOverride) {
  Solved(Late("a"));
  Solved(FromJson<v1::Event>(R"({"cancellation": {"train": "107"}})"));
  EXPECT_THAT(script.TakeCalls(), ElementsAre("apply", "solve", "apply", "solve"));
  Solved(FromJson<v1::Event>(R"({"hold": {"train": "110", "segment": "b11", "until": "9:00"}})"));
  EXPECT_THAT(script.TakeCalls(),
              ElementsAre("new", "apply", "apply", "resume", "vet", "apply", "solve"));
}

TEST(Histories, SpanManyPagesAndNeedNoDataFolder) {
  const LogCapture log;
  Script script;
  const auto store = server::OpenSqliteStore(std::nullopt);
  server::Registry registry(*store, script.factory(), {});
  registry.Load(server::LoadTimetable(ExampleLine()), false);
  const auto line = registry.Find("");
  std::shared_ptr<const server::Publication> past;
  for (std::uint64_t i = 1; i <= 1001; ++i) {
    line->Report(Late("", i % 100 == 1 ? 1 : 0));
    if (i > 300) continue;
    ASSERT_TRUE(Eventually([&] { return (past = line->subscribers().latest())->revision() > i; }));
  }
  const server::History history = registry.HistoryOf(*line);
  EXPECT_EQ(ToJson(history.Revision(301)->ToMessage()), ToJson(past->ToMessage()));
  const v1::ListEventsResponse events = history.Events({});
  EXPECT_EQ(events.events().rbegin()->sequence(), 1000);
  EXPECT_EQ(events.events_size(), 1000);
  EXPECT_TRUE(events.more());
}

TEST(WhatIfs, RunAFewAtOnceAndAreStoppedAtClosing) {
  constexpr int kMost = 4;
  server::WhatIfs what_ifs(kMost);
  std::atomic<int> stopped = 0;
  const auto start = [&] {
    const std::stop_source stop;
    what_ifs.Start(stop, [&, stop] {
      if (Eventually([&] { return stop.stop_requested(); })) ++stopped;
    });
  };
  for (int i = 0; i < kMost; ++i) start();
  EXPECT_THAT(start, testing::ThrowsMessage<server::Refusal>(HasSubstr("4 what-ifs are running")));
  what_ifs.Close();
  EXPECT_EQ(stopped, kMost);
  EXPECT_THAT(start, testing::ThrowsMessage<server::Refusal>(HasSubstr("shutting down")));
}

using Solving = RegistryFixture;

TEST_F(Solving, TakesTogetherTheEventsThatCameMeanwhile) {
  Stall(Late("a"), Pace::kDeaf);
  EXPECT_TRUE(Latest().summary().solving());
  Line().Report(Late("b"));
  auto answer = Await(Line().Report(Late("c")).coverage);
  SetPace(Pace::kQuick);

  const v1::Schedule schedule = answer.get();
  EXPECT_EQ(schedule.summary().final_delay().seconds(), 3 * 600);
  EXPECT_FALSE(schedule.summary().solving());
  EXPECT_THAT(script.TakeCalls(), ElementsAre("apply", "solve", "apply", "apply", "solve"));
}

TEST_F(Solving, IsCutShortByAnEventAndTheWaitGoesOnUntilASolveFinishes) {
  auto answer = Await(Stall(Late("a"), Pace::kUntilStopped));
  Stall(Late("b"), Pace::kUntilStopped);
  EXPECT_EQ(answer.wait_for(std::chrono::seconds(0)), std::future_status::timeout);
  SetPace(Pace::kQuick);
  EXPECT_EQ(answer.get().event_sequence(), 2);
}

TEST_F(Solving, ThatNeverFinishesUnderASteadyFeedStillEndsAWait) {
  auto answer = Await(Stall(Late("", 1), Pace::kUntilStopped), std::chrono::seconds(1));
  EXPECT_TRUE(Eventually([&] {
    Line().Report(Late("", 1));
    return answer.wait_for(std::chrono::milliseconds(5)) == std::future_status::ready;
  }));
  EXPECT_TRUE(answer.get().summary().solving());
}

TEST_F(Solving, InOneTerritoryHoldsUpNoOther) {
  script.SetPace("other", Pace::kQuick);
  Load(ExampleLine("other"));
  script.SetPace("other", Pace::kDeaf);
  registry->Find("other")->Report(Late("a"));
  EXPECT_TRUE(
      Eventually([&] { return registry->Find("other")->subscribers().latest()->solving(); }));

  EXPECT_EQ(Solved(Late("a")).summary().quality(), v1::QUALITY_OPTIMAL);
  EXPECT_EQ(Load(ExampleLine("third")).revision, 1);
  EXPECT_EQ(registry->Find("other")->Report(Late("b")).receipt.sequence, 2);
  script.SetPace("other", Pace::kQuick);
}

TEST_F(Solving, ThatFailsOnceIsDoneByANewSolver) {
  Solved(Late("a"));
  script.TakeCalls();
  script.solves_to_fail = 1;
  EXPECT_EQ(Solved(Late("b")).summary().final_delay().seconds(), 1200);
  EXPECT_THAT(script.TakeCalls(),
              ElementsAre("apply", "solve", "new", "apply", "resume", "apply", "solve"));
}

TEST_F(Solving, ThatKeepsFailingTellsEveryoneAndRecoversWithTheNextEvent) {
  script.solves_to_fail = 2;
  EXPECT_THAT([&] { Solved(Late("a")); }, IsRefused(Code::kInternal, "a scripted fault"));
  EXPECT_THAT([&] { Solved(Late("a")); }, IsRefused(Code::kInternal, "a scripted fault"));
  EXPECT_EQ(Latest().event_sequence(), 0);
  EXPECT_THAT(Latest().summary().warnings(), ElementsAre(HasSubstr("the solver failed")));

  const v1::Schedule schedule = Solved(Late("b"));
  EXPECT_EQ(schedule.summary().final_delay().seconds(), 1200);
  EXPECT_EQ(schedule.summary().warnings_size(), 0);
}

using Days = RegistryFixture;

TEST_F(Days, GoOnWhenTheSameTimetableComesAgain) {
  const v1::Schedule before = Solved(Late("a"));
  v1::Timetable same = ExampleLine();
  std::string& start = *same.mutable_trains(0)->mutable_movements(0)->mutable_start();
  start = start.substr(0, 5);
  const auto loaded = Load(same);
  EXPECT_TRUE(loaded.unchanged);
  EXPECT_EQ(loaded.revision, before.revision());
  EXPECT_EQ(Line().day().events.size(), 1);
}

TEST_F(Days, WithEventsAreReplacedOnlyOnRequest) {
  EXPECT_EQ(Load(NextDay()).revision, 2);
  EXPECT_EQ(Solved(Late("a")).revision(), 3);
  EXPECT_THAT([&] { Load(ExampleLine()); }, IsRefused(Code::kFailedPrecondition, "replace"));

  EXPECT_EQ(Load(NextDay(), true).revision, 4);
  EXPECT_EQ(Latest().summary().final_delay().seconds(), 0);
  EXPECT_EQ(Line().Report(Late("a", 60)).receipt.sequence, 1);
}

TEST_F(Days, ThatAreSlowToSolveOpenWithAValidScheduleAndGoOnSolving) {
  SetPace(Pace::kUntilStopped);
  Load(NextDay());
  EXPECT_TRUE(Latest().summary().solving());
  SetPace(Pace::kQuick);
  EXPECT_TRUE(Eventually([&] { return !Latest().summary().solving(); }));
}

TEST_F(Days, ThatTheSolverFailsOnChangeNothing) {
  script.solves_to_fail = 2;
  EXPECT_THROW(Load(NextDay()), std::logic_error);
  EXPECT_THROW(Load(ExampleLine("other")), std::logic_error);
  Restart();
  EXPECT_EQ(registry->All().size(), 1);
  EXPECT_TRUE(Load(ExampleLine()).unchanged);
}

TEST_F(Days, KeepTheSettingsOfTheDayBefore) {
  Line().Configure(FromJson<v1::Settings>(R"({"objective": "OBJECTIVE_FINAL_DELAY"})"));
  Load(NextDay());
  EXPECT_EQ(Latest().summary().objective(), v1::OBJECTIVE_FINAL_DELAY);
  Restart();
  EXPECT_EQ(Line().day().settings.values.objective, rail::Objective::kFinalDelay);
}

using Waits = RegistryFixture;

TEST_F(Waits, EndWhenTheDayIsReplaced) {
  const auto answer = Await(Stall(Late("a"), Pace::kUntilStopped)).share();
  Load(NextDay(), true);
  EXPECT_THAT([&] { answer.get(); }, IsRefused(Code::kAborted, "replaced"));
  EXPECT_EQ(Latest().event_sequence(), 0);
}

TEST_F(Waits, EndWhenTheTerritoryIsDeleted) {
  const auto answer = Await(Stall(Late("a"), Pace::kUntilStopped)).share();
  registry->Delete("fse-line-1");
  EXPECT_THAT([&] { answer.get(); }, IsRefused(Code::kNotFound, "deleted"));
}

TEST_F(Waits, EndAtShutdown) {
  const auto answer = Await(Stall(Late("a"), Pace::kUntilStopped)).share();
  Stop();
  EXPECT_THAT([&] { answer.get(); }, IsRefused(Code::kUnavailable, "shutting down"));
}

using FailedWrites = RegistryFixture;

TEST_F(FailedWrites, ChangeNothing) {
  const std::string before = ToJson(Latest());
  store->fail_other_writes = true;
  EXPECT_THROW(Line().Report(Late("a", 600)), StorageError);
  EXPECT_THROW(Line().Configure(FromJson<v1::Settings>(R"({"horizon": "60s"})")), StorageError);
  EXPECT_THROW(Load(NextDay()), StorageError);
  EXPECT_THROW(Load(ExampleLine("other")), StorageError);
  EXPECT_THROW(registry->Delete("fse-line-1"), StorageError);
  EXPECT_EQ(ToJson(Latest()), before);
  EXPECT_EQ(Line().day().settings.values, rail::Settings{});
  EXPECT_EQ(registry->All().size(), 1);

  store->fail_other_writes = false;
  const v1::Schedule after = Solved(Late("a", 60));
  EXPECT_EQ(after.event_sequence(), 1);
  EXPECT_EQ(after.summary().final_delay().seconds(), 60);
}

TEST_F(FailedWrites, WithholdARevisionUntilItIsStored) {
  store->fail_revisions = true;
  EXPECT_THAT([&] { Solved(Late("a")); }, IsRefused(Code::kUnavailable, "the disk is full"));
  EXPECT_THAT([&] { Solved(Late("b")); }, IsRefused(Code::kUnavailable, "the disk is full"));
  EXPECT_EQ(Latest().revision(), 1);

  store->fail_revisions = false;
  EXPECT_TRUE(Eventually([&] { return Latest().event_sequence() == 2; }));
  EXPECT_EQ(Latest().revision(), 3);
}

}  // namespace
}  // namespace meetpass::test
