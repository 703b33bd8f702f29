#include <google/protobuf/util/time_util.h>

#include <map>

#include "server/rpc/endpoint.h"
#include "tests/server/registry_fixture.h"
#include "tests/server/valley.h"
#include "tests/support/caller.h"

// The valley, with the real solver and over gRPC.
namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::Property;
using testing::StartsWith;
using text::ToJson;
using Update = v1::WatchScheduleResponse;

class LiveDay : public RegistryFixture {
 protected:
  LiveDay() {
    registry->Delete("fse-line-1");
    make_solver = server::ReschedulerFactory(1);
    Reopen();
    caller->Put(Valley());
  }
  void TearDown() override { EXPECT_THAT(log.text(), Not(HasSubstr("[error]"))); }

  void Reopen() {
    endpoint.reset();
    Restart();
    endpoint = std::make_unique<server::Endpoint>(*registry, gate, server::Address{"127.0.0.1", 0});
    caller = std::make_unique<Caller>(endpoint->address().ToString());
  }

  v1::Schedule Report(const v1::Event& event) { return caller->Report(event).schedule(); }
  v1::Schedule Report(const std::string& json) { return Report(Event(json)); }
  std::string Refusal(const v1::Event& event) {
    v1::ReportEventRequest request;
    *request.mutable_event() = event;
    return caller->Status("ReportEvent", request);
  }
  v1::Schedule Get(const std::string& json) {
    const auto request = FromJson<v1::GetScheduleRequest>(json);
    return caller->Call<v1::GetScheduleResponse>("GetSchedule", request).schedule();
  }
  v1::ListEventsResponse ListEvents(const std::string& json) {
    return caller->Call<v1::ListEventsResponse>("ListEvents",
                                                FromJson<v1::ListEventsRequest>(json));
  }
  v1::WhatIfResponse WhatIf(const std::string& json) {
    return caller->Call<v1::WhatIfResponse>("WhatIf", FromJson<v1::WhatIfRequest>(json));
  }

  static auto Is(const std::string& code, const std::string& words) {
    return AllOf(StartsWith(code), HasSubstr(words));
  }
  static auto Fails(const std::string& code, const std::string& words) {
    return testing::ThrowsMessage<std::runtime_error>(Is(code, words));
  }
  static std::string Trains(const v1::Schedule& schedule) {
    std::string all;
    for (const v1::ScheduledTrain& train : schedule.trains()) all += ToJson(train);
    return all;
  }

  // One or more of each kind.
  static std::vector<v1::Event> EveryKind() {
    std::vector<v1::Event> events = text::ParseEvents(R"(
      {"id": "late", "time": "7:55", "disturbance": {"train": "2", "segment": "A", "duration": "300s"}}
      {"id": "later", "replaces": "late", "disturbance": {"train": "2", "segment": "A", "until": "8:08"}}
      {"id": "works", "closure": {"segment": "bc", "from": "8:50", "until": "9:05"}}
      {"id": "slow", "speedRestriction": {"segment": "ab", "from": "9:00", "until": "9:30", "speedKmh": 40}}
      {"id": "hold", "hold": {"train": "3", "segment": "C", "until": "9:07"}}
      {"id": "order", "pinOrder": {"first": "2", "second": "1", "segment": "ab"}}
      {"id": "meet", "pinMeet": {"train": "3", "otherTrain": "4", "segment": "B"}}
      {"id": "track", "pinTrack": {"train": "4", "segment": "C", "track": "2"}}
      {"id": "lift", "withdrawal": {"event": "meet"}}
      {"id": "short", "cancellation": {"train": "3", "lastSegment": "B"}})");
    v1::Train shorter = ValleyTrain(5, "10:30");
    shorter.mutable_movements()->DeleteSubrange(0, 2);
    events.insert(events.end(), {Extra("x", ValleyTrain(5, "10:00")), Entered("1", "C", "8:00"),
                                 Extra("y", ValleyTrain(6, "10:05")), Extra("x2", shorter, "x"),
                                 Event(R"({"id": "no-y", "withdrawal": {"event": "y"}})"),
                                 Event(R"({"id": "no-4", "cancellation": {"train": "4"}})")});
    return events;
  }

  server::Gate gate;
  std::unique_ptr<server::Endpoint> endpoint;
  std::unique_ptr<Caller> caller;
};

TEST_F(LiveDay, TakesEveryKindOfEventOnceAndResumesAfterEach) {
  int sequence = 0;
  for (const v1::Event& event : EveryKind()) {
    SCOPED_TRACE(event.id());
    const v1::Schedule schedule = Report(event);
    EXPECT_EQ(schedule.event_sequence(), ++sequence);
    Reopen();
    EXPECT_EQ(ToJson(caller->Schedule()), ToJson(schedule));
  }
  Stream feed = caller->Open("FeedEvents");
  for (const v1::Event& event : EveryKind()) {
    v1::FeedEventsRequest request;
    *request.mutable_event() = event;
    feed.Write(request);
    EXPECT_TRUE(feed.Read<v1::FeedEventsResponse>().value().duplicate()) << event.id();
  }

  const v1::Schedule last = caller->Schedule();
  ASSERT_EQ(last.trains_size(), 6);
  EXPECT_EQ(last.trains(2).status(), v1::TRAIN_STATUS_CUT_SHORT);
  EXPECT_EQ(last.trains(2).movements_size(), 3);
  EXPECT_EQ(ToJson(last.trains(3)), R"({"id":"4","status":"TRAIN_STATUS_CANCELLED"})");
  EXPECT_EQ(last.trains(4).movements(0).segment(), "B");
  EXPECT_EQ(ToJson(last.trains(5)), R"({"id":"6","status":"TRAIN_STATUS_CANCELLED","extra":true})");
  EXPECT_THAT(last.instructions(), Contains(AllOf(Property(&v1::Instruction::train, "1"),
                                                  Property(&v1::Instruction::other_train, "2"))));
}

TEST_F(LiveDay, GivesBackEveryRevisionOfEveryDayAsSubscribersSawIt) {
  const auto watch = caller->Watch();
  std::map<std::uint64_t, std::string> seen;
  v1::Schedule held;
  const auto follow = [&](std::uint64_t revision) {
    while (held.revision() < revision) {
      Merge(watch->Read<Update>().value(), held);
      seen[held.revision()] = ToJson(held);
    }
  };
  follow(1);
  for (const v1::Event& event : EveryKind()) follow(Report(event).revision());
  for (int i = 0; i < 40; ++i) follow(Report(Late("", 1, "5", "B")).revision());
  EXPECT_EQ(ToJson(held), ToJson(caller->Schedule()));
  follow(caller->Put(Valley("2026-03-03"), true).revision());
  follow(Report(Late("late", 60, "1", "C")).revision());

  Reopen();
  for (const auto& [revision, json] : seen) {
    EXPECT_EQ(ToJson(Get(fmt::format(R"({{"revision": {}}})", revision))), json);
  }
  EXPECT_THAT([&] { Get(R"({"revision": 999})"); }, Fails("NOT_FOUND", "has no revision 999"));
}

TEST_F(LiveDay, SendsAnExtraTrainAsAChangeEvenIfOnlyItsRouteIsRevised) {
  const auto watch = caller->Watch();
  ASSERT_TRUE(watch->Read<Update>());
  const auto changed_by = [&](const v1::Event& event) {
    const std::uint64_t revision = Report(event).revision();
    std::string trains;
    for (Update update; update.schedule().revision() < revision;) {
      update = watch->Read<Update>().value();
      EXPECT_FALSE(update.snapshot());
      trains += Trains(update.schedule());
    }
    return trains;
  };
  v1::Train train = ValleyTrain(6, "10:00");
  train.mutable_movements()->DeleteSubrange(1, 4);
  EXPECT_THAT(changed_by(Extra("x", train)),
              StartsWith(R"({"id":"6","movements":[{"segment":"A")"));
  const v1::Event late = Late("late", 0, "6", "A");
  Report(late);
  Report(R"({"withdrawal": {"event": "late"}})");
  train.mutable_movements(0)->set_segment("C");
  EXPECT_THAT(changed_by(Extra("x2", train, "x")),
              StartsWith(R"({"id":"6","movements":[{"segment":"C")"));

  EXPECT_TRUE(caller->Report(late).duplicate());
  EXPECT_THAT(Trains(Get(R"({"trains": ["6"]})")), HasSubstr(R"("extra":true)"));
  EXPECT_THAT([&] { Get(R"({"trains": ["6"], "revision": 1})"); }, Fails("NOT_FOUND", "\"6\""));
}

TEST_F(LiveDay, PublishesOnlyNewBasesForAReportThatChangesNothing) {
  const v1::Schedule before = Report(Late("late", 300, "4", "A"));
  Report(Entered("2", "A", "8:00"));
  const auto watch = caller->Watch();
  ASSERT_TRUE(watch->Read<Update>());
  Report(Entered("2", "ab", "8:01"));
  const v1::Schedule update = watch->Read<Update>().value().schedule();
  EXPECT_EQ(update.event_sequence(), 3);
  // The clock has also passed the start of train 1. Trains 3 and 4 are still all forecast.
  ASSERT_EQ(update.trains_size(), 2);
  EXPECT_EQ(update.trains(0).movements(0).start_basis(), v1::BASIS_PRESUMED);
  EXPECT_EQ(update.trains(1).movements(1).start_basis(), v1::BASIS_REPORTED);
  EXPECT_TRUE(update.summary().reused());
  ASSERT_EQ(update.instructions_size(), 1);
  EXPECT_EQ(ToJson(update.instructions(0)), ToJson(before.instructions(0)));
}

TEST_F(LiveDay, RefusesWhatClashesAndStoresNothingOfIt) {
  Report(R"({"id": "two-first", "pinOrder": {"first": "2", "second": "1", "segment": "ab"}})");
  const v1::Event opposite =
      Event(R"({"id": "one-first", "pinOrder": {"first": "1", "second": "2", "segment": "ab"}})");
  EXPECT_THAT(Refusal(opposite), Is("FAILED_PRECONDITION", "two-first"));
  EXPECT_THAT(Refusal(Extra("x", ValleyTrain(2, "12:00"))), Is("FAILED_PRECONDITION", "train 2"));
  EXPECT_THAT(Refusal(Event(R"({"withdrawal": {"event": "x"}})")), Is("NOT_FOUND", "\"x\""));
  EXPECT_EQ(ListEvents("{}").events_size(), 1);

  caller->Report(Event(R"({"withdrawal": {"event": "two-first"}})"), false);
  EXPECT_EQ(Report(opposite).trains(1).movements(1).start(), "08:24:00");
}

TEST_F(LiveDay, KeepsADeadlockAcrossARestartAndLogsItOnce) {
  // B has one track, and train 1 enters it while 2 is on its way there.
  v1::Timetable line = Valley();
  line.mutable_segments(2)->mutable_tracks()->RemoveLast();
  line.mutable_trains()->DeleteSubrange(2, 2);
  *line.mutable_trains(0) = ValleyTrain(1, "8:30");
  line.mutable_trains(0)->mutable_movements(2)->set_track("1");
  caller->Put(line, true);
  Report(Entered("2", "ab", "8:01"));
  Report(Entered("1", "B", "8:05"));
  const v1::Schedule schedule = Report(Late("more", 60, "2", "ab"));
  EXPECT_THAT(schedule.alerts(), Contains(Property(&v1::Alert::kind, v1::ALERT_KIND_DEADLOCK)));
  EXPECT_EQ(schedule.trains(0).status(), v1::TRAIN_STATUS_STRANDED);
  EXPECT_EQ(schedule.trains(1).movements_size(), 2);

  Reopen();
  EXPECT_EQ(ToJson(caller->Schedule()), ToJson(schedule));
  EXPECT_EQ(Report(R"({"cancellation": {"train": "1", "lastSegment": "B"}})").alerts_size(), 0);
  const std::string text = log.text();
  EXPECT_NE(text.find("alert: "), std::string::npos);
  EXPECT_EQ(text.find("alert: "), text.rfind("alert: "));
}

TEST_F(LiveDay, ListsDaysAndPagesThroughTheirEvents) {
  using google::protobuf::util::TimeUtil;
  const auto began = TimeUtil::TimestampToSeconds(TimeUtil::GetCurrentTime());
  for (const v1::Event& event : EveryKind()) Report(event);
  Report(R"({"id": "never", "withdrawal": {"event": "late"}})");
  const std::uint64_t next = caller->Put(Valley("2026-03-03"), true).revision();

  const auto days = caller->Call<v1::ListDaysResponse>("ListDays", v1::ListDaysRequest()).days();
  ASSERT_EQ(days.size(), 2);
  EXPECT_EQ(days[0].service_date(), "2026-03-02");
  EXPECT_EQ(days[0].events(), 17);
  EXPECT_EQ(days[0].first_revision(), 1);
  EXPECT_EQ(days[0].last_revision(), next - 1);
  EXPECT_EQ(days[1].first_revision(), next);
  EXPECT_EQ(ToJson(ListEvents("{}")), "{}");

  const auto page = [&](const std::string& after) {
    return ListEvents(
        fmt::format(R"({{"day": {}, "afterSequence": {}, "limit": 3}})", days[0].id(), after));
  };
  const v1::ListEventsResponse first = page("0");
  EXPECT_TRUE(first.more());
  const auto superseded_by = [](const char* id) {
    return Property(&v1::LoggedEvent::superseded_by, id);
  };
  EXPECT_THAT(first.events(),
              ElementsAre(superseded_by("later"), superseded_by("never"), superseded_by("")));
  EXPECT_EQ(ToJson(first.events(0).event()), ToJson(EveryKind()[0]));
  EXPECT_GE(first.events(0).recorded_at().seconds(), began);
  EXPECT_EQ(page("14").events(2).sequence(), 17);
  EXPECT_FALSE(page("14").more());
  EXPECT_EQ(page("18446744073709551615").events_size(), 0);
  EXPECT_THAT([&] { ListEvents(R"({"day": 1})"); }, Fails("NOT_FOUND", "has no day 1"));

  v1::GetTimetableRequest request;
  request.set_day(days[0].id());
  EXPECT_EQ(ToJson(caller->Call<v1::GetTimetableResponse>("GetTimetable", request).timetable()),
            ToJson(Valley()));
}

TEST_F(LiveDay, AnswersAWhatIfAndChangesNothing) {
  v1::Schedule current = Report(Late("late", 300, "2", "A"));
  const v1::Event extra = Extra("", ValleyTrain(5, "12:00"));
  const v1::Event more = Late("", 120, "5", "C");
  const v1::WhatIfResponse answer =
      WhatIf(fmt::format(R"({{"events": [{}, {}, {}], "alternatives": 1}})",
                         ToJson(Late("late", 300, "2", "A")), ToJson(extra), ToJson(more)));
  EXPECT_EQ(ToJson(caller->Schedule()), ToJson(current));
  EXPECT_EQ(ListEvents("{}").events_size(), 1);
  current.clear_trains();
  EXPECT_EQ(ToJson(answer.current()), ToJson(current));
  EXPECT_EQ(answer.schedule().revision(), 0);

  Report(extra);
  EXPECT_EQ(Trains(Report(more)), Trains(answer.schedule()));
  ASSERT_EQ(answer.alternatives_size(), 1);
  for (const v1::Event& event : answer.alternatives(0).overrides()) Report(event);
  EXPECT_EQ(Trains(caller->Schedule()), Trains(answer.alternatives(0).schedule()));
  EXPECT_NE(Trains(caller->Schedule()), Trains(answer.schedule()));
}

TEST_F(LiveDay, TriesOtherSettingsAndRefusesABadWhatIf) {
  EXPECT_EQ(WhatIf(R"({"settings": {"objective": "OBJECTIVE_FINAL_DELAY"}})")
                .schedule()
                .summary()
                .objective(),
            v1::OBJECTIVE_FINAL_DELAY);
  EXPECT_EQ(Line().day().settings.values, rail::Settings{});

  EXPECT_THAT([&] { WhatIf(R"({"alternatives": 6})"); }, Fails("INVALID_ARGUMENT", "up to 5"));
  EXPECT_THAT([&] { WhatIf(R"({"settings": {"buffer": "-1s"}})"); },
              Fails("INVALID_ARGUMENT", "buffer"));
  EXPECT_THAT([&] { WhatIf(R"({"events": [{"cancellation": {"train": "9"}}]})"); },
              Fails("NOT_FOUND", "\"9\""));
  EXPECT_THAT(
      [&] {
        WhatIf(R"({"events": [{"pinOrder": {"first": "1", "second": "2", "segment": "ab"}},
                              {"pinOrder": {"first": "2", "second": "1", "segment": "ab"}}]})");
      },
      Fails("FAILED_PRECONDITION", "what-if-1"));
}

}  // namespace
}  // namespace meetpass::test
