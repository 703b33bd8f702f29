#include "server/rpc/endpoint.h"
#include "tests/server/registry_fixture.h"
#include "tests/support/caller.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using text::ToJson;
using Update = v1::WatchScheduleResponse;

class Service : public RegistryFixture {
 protected:
  // The status of a call whose request is given in JSON.
  std::string Status(const std::string& method, const std::string& json) {
    const auto* type = google::protobuf::DescriptorPool::generated_pool()->FindMessageTypeByName(
        "meetpass.v1." + method + "Request");
    const std::unique_ptr<google::protobuf::Message> request(
        google::protobuf::MessageFactory::generated_factory()->GetPrototype(type)->New());
    text::ParseJson(json, *request);
    return caller.Status(method, *request);
  }

  static auto Is(const std::string& code, const std::string& words) {
    return AllOf(StartsWith(code), HasSubstr(words));
  }

  server::Gate gate;
  server::Endpoint endpoint{*registry, gate, {"127.0.0.1", 0}};
  Caller caller{endpoint.address().ToString()};
};

TEST_F(Service, KeepsAnEventThatIsSentAgainOffTheNextDay) {
  const std::uint64_t day = caller.Report(Late("a")).day();
  EXPECT_EQ(caller.Schedule().day(), day);
  const std::string event = ToJson(Late("a"));
  const std::string again = fmt::format(R"({{"day": {}, "event": {}}})", day, event);
  EXPECT_EQ(Status("ReportEvent", again), "OK");

  v1::Timetable next = ExampleLine();
  next.set_service_date("2026-03-03");
  const std::uint64_t next_day = caller.Put(next, /*replace=*/true).day();
  const std::string running = fmt::format("is running day {} (2026-03-03)", next_day);
  EXPECT_THAT(Status("ReportEvent", again), Is("FAILED_PRECONDITION", running));
  EXPECT_THAT(Status("WhatIf", fmt::format(R"({{"day": {}}})", day)),
              Is("FAILED_PRECONDITION", running));
  const auto feed = caller.Send("FeedEvents", FromJson<v1::FeedEventsRequest>(again));
  EXPECT_THAT(feed->Read<v1::FeedEventsResponse>().value().refusal(), HasSubstr(running));
  const auto on = [&](const std::string& date) {
    return Status("ReportEvent",
                  fmt::format(R"({{"serviceDate": "{}", "event": {}}})", date, event));
  };
  EXPECT_THAT(on("2026-03-02"), Is("FAILED_PRECONDITION", "is for 2026-03-02"));
  EXPECT_THAT(on("Tuesday"), Is("INVALID_ARGUMENT", "Tuesday"));
  EXPECT_EQ(Line().day().events.size(), 0);
  EXPECT_EQ(on("2026-03-03"), "OK");
}

TEST_F(Service, AcknowledgesNewsWhileAnOverrideIsVettedAndThenVetsItAgain) {
  script.vetting_stalls = true;
  auto hold = std::async(std::launch::async, [&] {
    return caller.Report(
        FromJson<v1::Event>(R"({"hold": {"train": "110", "segment": "b11", "until": "9:00"}})"));
  });
  const auto vets = [&] { return std::ranges::count(script.TakeCalls(), "vet"); };
  EXPECT_TRUE(Eventually([&] { return vets() == 1; }));
  EXPECT_EQ(caller.Report(Late("a")).sequence(), 1);
  script.vetting_stalls = false;
  script.vetting_stalls.notify_all();
  EXPECT_EQ(hold.get().sequence(), 2);
  EXPECT_EQ(vets(), 1);
}

TEST_F(Service, GivesBackWhatItHolds) {
  const auto report = caller.Report(Late(""));
  EXPECT_THAT(report.event_id(), StartsWith("e-"));
  EXPECT_EQ(ToJson(caller.Schedule()), ToJson(report.schedule()));
  EXPECT_FALSE(caller.Report(Late(report.event_id()), false).has_schedule());

  const auto timetable =
      caller.Call<v1::GetTimetableResponse>("GetTimetable", v1::GetTimetableRequest());
  EXPECT_EQ(ToJson(timetable.timetable()), ToJson(ExampleLine()));

  const auto some = caller.Call<v1::GetScheduleResponse>(
      "GetSchedule", FromJson<v1::GetScheduleRequest>(R"({"trains": ["110", "107", "110"]})"));
  ASSERT_EQ(some.schedule().trains_size(), 2);
  EXPECT_EQ(some.schedule().trains(0).movements(4).end(), "08:21:00");

  caller.Put(ExampleLine("a-line"));
  const auto list =
      caller.Call<v1::ListTerritoriesResponse>("ListTerritories", v1::ListTerritoriesRequest());
  ASSERT_EQ(list.territories_size(), 2);
  EXPECT_EQ(list.territories(0).id(), "a-line");
  EXPECT_EQ(list.territories(1).trains(), 46);
  EXPECT_EQ(list.territories(1).events(), 1);
  EXPECT_EQ(list.territories(1).revision(), 2);
  EXPECT_THAT(Status("GetSchedule", "{}"), Is("INVALID_ARGUMENT", "a-line"));
}

TEST_F(Service, ChangesJustTheSettingsThatAreGivenAndSolvesAgain) {
  EXPECT_EQ(Status("UpdateSettings", R"({"settings": {"horizon": "3600s"}})"), "OK");
  const auto response = caller.Call<v1::UpdateSettingsResponse>(
      "UpdateSettings",
      FromJson<v1::UpdateSettingsRequest>(
          R"({"settings": {"objective": "OBJECTIVE_FINAL_DELAY"}, "wait": true})"));
  EXPECT_EQ(response.settings().horizon().seconds(), 3600);
  EXPECT_EQ(response.schedule().summary().objective(), v1::OBJECTIVE_FINAL_DELAY);
  const auto read = caller.Call<v1::GetSettingsResponse>("GetSettings", v1::GetSettingsRequest());
  EXPECT_EQ(ToJson(read.settings()), ToJson(response.settings()));
}

TEST_F(Service, RefusesBadRequestsByNameAndChangesNothing) {
  const std::string before = ToJson(caller.Report(Late("a")).schedule());
  const auto report = [&](const v1::Event& event) {
    return Status("ReportEvent", R"({"event": )" + ToJson(event) + "}");
  };
  EXPECT_THAT(report(Late("b", 60, "999")), Is("NOT_FOUND", "999"));
  EXPECT_THAT(report(Late("b", 60, "110", "b99")), Is("NOT_FOUND", "b99"));
  EXPECT_THAT(report(Late("b", -60)), Is("INVALID_ARGUMENT", "duration"));
  EXPECT_THAT(report(Late("b", 1'000'000'000)), Is("INVALID_ARGUMENT", "duration"));
  EXPECT_THAT(report(Late("a", 60)), Is("ALREADY_EXISTS", "\"a\""));
  EXPECT_THAT(report(Late("b", 60, std::string(100'000, '9'))), Is("NOT_FOUND", "999"));
  EXPECT_THAT(report({}), Is("INVALID_ARGUMENT", "disturbance"));

  const auto put = [&](const auto& spoil) {
    v1::PutTimetableRequest request;
    *request.mutable_timetable() = ExampleLine();
    spoil(*request.mutable_timetable()->mutable_trains(0));
    return caller.Status("PutTimetable", request);
  };
  const auto invalid = [](const std::string& words) { return Is("INVALID_ARGUMENT", words); };
  EXPECT_THAT(put([](auto& train) { train.set_id("110"); }), invalid("110"));
  EXPECT_THAT(put([](auto& train) { train.mutable_movements(1)->set_segment("b99"); }),
              invalid("b99"));
  EXPECT_THAT(put([](auto& train) { train.mutable_movements(1)->set_track("t9"); }), invalid("t9"));
  EXPECT_THAT(put([](auto& train) { train.mutable_movements(0)->set_end("1:00"); }),
              invalid("1:00"));
  EXPECT_THAT(put([](auto& train) { train.mutable_movements()->DeleteSubrange(1, 1); }),
              invalid("movement 2"));
  EXPECT_THAT(put([](auto& train) { train.set_id("new"); }), Is("FAILED_PRECONDITION", "replace"));
  EXPECT_THAT(Status("PutTimetable", "{}"), invalid("no timetable"));

  EXPECT_THAT(Status("GetSchedule", R"({"trains": ["999"]})"), Is("NOT_FOUND", "999"));
  EXPECT_THAT(Status("UpdateSettings", R"({"settings": {"horizon": "60s", "timeLimit": "-1s"}})"),
              invalid("time limit"));
  EXPECT_THAT(Status("DeleteTerritory", "{}"), invalid("name the territory"));
  for (const char* method :
       {"GetTimetable", "ReportEvent", "GetSchedule", "WatchSchedule", "DeleteTerritory",
        "GetSettings", "UpdateSettings", "WhatIf", "ListDays", "ListEvents"}) {
    EXPECT_THAT(Status(method, R"({"territory": "nowhere"})"), Is("NOT_FOUND", "nowhere"));
  }
  EXPECT_EQ(ToJson(caller.Schedule()), before);
  EXPECT_EQ(Line().day().settings.values, rail::Settings{});
}

TEST_F(Service, SaysWhetherAnEventStandsWhenStorageFails) {
  const std::string request = R"({"wait": true, "event": )" + ToJson(Late("a")) + "}";
  store->fail_other_writes = true;
  EXPECT_THAT(Status("ReportEvent", request), Is("UNAVAILABLE", "nothing was changed"));
  store->fail_other_writes = false;
  store->fail_revisions = true;
  EXPECT_THAT(Status("ReportEvent", request), Is("UNAVAILABLE", "was accepted as number 1"));
}

TEST_F(Service, AnswersReadsAndEventsDuringASolve) {
  Stall(Late("a"), Pace::kDeaf);
  EXPECT_TRUE(caller.Schedule().summary().solving());
  EXPECT_EQ(caller.Report(Late("b"), false).sequence(), 2);
  EXPECT_TRUE(caller.Watch()->Read<Update>().value().snapshot());
  for (const char* method : {"GetTimetable", "GetSettings", "ListTerritories", "ListDays",
                             "ListEvents", "UpdateSettings"}) {
    EXPECT_EQ(Status(method, "{}"), "OK");
  }
  SetPace(Pace::kQuick);
}

TEST_F(Service, AnswersAFeedInOrderAndGoesOnAfterARefusal) {
  Stream feed = caller.Open("FeedEvents");
  for (const v1::Event& event : {Late("a"), Late("b", 60, "999"), Late("a"), Late("c")}) {
    v1::FeedEventsRequest request;
    *request.mutable_event() = event;
    feed.Write(request);
  }
  feed.Write(FromJson<v1::FeedEventsRequest>(R"({"territory": "nowhere"})"));
  feed.EndWrites();
  std::vector<std::string> answers;
  while (const auto answer = feed.Read<v1::FeedEventsResponse>())
    answers.push_back(ToJson(*answer));
  EXPECT_THAT(answers,
              ElementsAre(R"({"eventId":"a","sequence":"1","day":"1"})",
                          AllOf(StartsWith(R"({"eventId":"b","refusal")"), HasSubstr("999")),
                          R"({"eventId":"a","sequence":"1","duplicate":true,"day":"1"})",
                          R"({"eventId":"c","sequence":"2","day":"1"})", HasSubstr("nowhere")));
  EXPECT_EQ(feed.Finish(), "OK");
}

TEST_F(Service, SendsASnapshotThenChangedTrainsThenASnapshotOfTheNextDay) {
  const auto watch = caller.Watch();
  const Update first = watch->Read<Update>().value();
  EXPECT_TRUE(first.snapshot());
  EXPECT_EQ(first.schedule().trains_size(), 46);

  caller.Report(Late("a"));
  const Update second = watch->Read<Update>().value();
  EXPECT_FALSE(second.snapshot());
  ASSERT_EQ(second.schedule().trains_size(), 1);
  EXPECT_EQ(second.schedule().trains(0).id(), "110");

  caller.Put(NextDay(), true);
  const Update third = watch->Read<Update>().value();
  EXPECT_TRUE(third.snapshot());
  EXPECT_EQ(third.schedule().revision(), 3);

  EXPECT_EQ(Status("DeleteTerritory", R"({"territory": "fse-line-1"})"), "OK");
  EXPECT_THAT(watch->Finish(), Is("NOT_FOUND", "deleted"));
  EXPECT_THAT(Status("GetSchedule", "{}"), Is("NOT_FOUND", "load a timetable"));
}

TEST_F(Service, ResumesASubscriberWithoutRepeatingItsRevision) {
  const std::uint64_t held = caller.Report(Late("a")).schedule().revision();
  const auto current = caller.Watch(held);
  for (const std::uint64_t other : {held - 1, held + 100}) {
    const Update update = caller.Watch(other)->Read<Update>().value();
    EXPECT_TRUE(update.snapshot());
    EXPECT_EQ(update.schedule().revision(), held);
  }
  const v1::Schedule latest = caller.Report(Late("b")).schedule();
  EXPECT_EQ(ToJson(current->Read<Update>().value().schedule()), ToJson(latest));
}

TEST_F(Service, LetsASlowSubscriberSkipAheadAndHoldUpNobody) {
  const Caller slow_caller(endpoint.address().ToString());
  const auto slow = slow_caller.Watch();
  const auto quick = caller.Watch();
  v1::Schedule slow_copy;
  Merge(slow->Read<Update>().value(), slow_copy);
  ASSERT_TRUE(quick->Read<Update>());

  constexpr int kEvents = 400;  // Their updates would fill the slow subscriber's window thrice.
  const v1::Timetable timetable = ExampleLine();
  for (int i = 0; i < kEvents; ++i) {
    Line().Report(Late("", 1, timetable.trains(i % timetable.trains_size()).id()));
    ASSERT_EQ(quick->Read<Update>().value().schedule().event_sequence(), i + 1);
  }

  int received = 0;
  for (; slow_copy.event_sequence() < kEvents; ++received) {
    const Update update = slow->Read<Update>().value();
    ASSERT_GT(update.schedule().revision(), slow_copy.revision());
    Merge(update, slow_copy);
  }
  EXPECT_LT(received, kEvents);
  EXPECT_EQ(ToJson(slow_copy), ToJson(caller.Schedule()));
}

TEST_F(Service, KeepsNoReplacedDayForAStalledSubscriber) {
  const Caller stalled_caller(endpoint.address().ToString());
  const auto stalled = stalled_caller.Watch();
  v1::Schedule copy;
  Merge(stalled->Read<Update>().value(), copy);

  constexpr int kDays = 20;  // Their snapshots would fill its window several times.
  std::vector<std::weak_ptr<const server::LoadedTimetable>> timetables;
  for (int i = 0; i < kDays; ++i) {
    timetables.push_back(Line().subscribers().latest()->content().loaded);
    caller.Put(ExampleLine(), /*replace=*/true);
  }
  EXPECT_TRUE(Eventually([&] {
    return std::ranges::all_of(timetables, [](const auto& loaded) { return loaded.expired(); });
  }));

  int received = 0;
  for (; copy.revision() < caller.Schedule().revision(); ++received) {
    Merge(stalled->Read<Update>().value(), copy);
  }
  EXPECT_LT(received, kDays);
  EXPECT_EQ(ToJson(copy), ToJson(caller.Schedule()));
}

TEST_F(Service, LetsGoOfClientsThatLeaveAtAnyMoment) {
  const auto territory = registry->Find("");
  const auto owners = territory.use_count();
  for (int i = 0; i < 50; ++i) {
    const auto watch = caller.Watch();
    Stream feed = caller.Open("FeedEvents");
    v1::FeedEventsRequest request;
    *request.mutable_event() = Late("", 1);
    feed.Write(request);
    ASSERT_TRUE(i % 2 == 0 || watch->Read<Update>());
  }
  EXPECT_TRUE(Eventually([&] { return territory.use_count() == owners; }));
  EXPECT_FALSE(caller.Report(Late("last")).schedule().summary().solving());
}

}  // namespace
}  // namespace meetpass::test
