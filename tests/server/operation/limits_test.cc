#include "server/territory/limits.h"

#include <gmock/gmock.h>
#include <google/protobuf/empty.pb.h>
#include <google/protobuf/unknown_field_set.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>

#include "proto/translation/event.h"
#include "server/territory/loaded_timetable.h"
#include "server/territory/refusal.h"
#include "solver/advice/vetting.h"
#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

auto IsExhausted(const std::string& words) {
  return AllOf(StartsWith("RESOURCE_EXHAUSTED"), HasSubstr(words));
}

v1::ReportEventRequest Reporting(const v1::Event& event) {
  v1::ReportEventRequest request;
  *request.mutable_event() = event;
  return request;
}

// A message whose one field holds these bytes, whatever they are.
google::protobuf::Empty Holding(int field, const std::string& bytes) {
  google::protobuf::Empty message;
  message.GetReflection()->MutableUnknownFields(&message)->AddLengthDelimited(field, bytes);
  return message;
}

// The bytes of that many empty messages in a list.
std::string EmptyItems(int field, size_t count) {
  const std::string one = Holding(field, "").SerializeAsString();
  std::string bytes;
  while (count-- > 0) bytes += one;
  return bytes;
}

v1::WhatIfRequest EndlessWhatIf() {
  auto request = FromJson<v1::WhatIfRequest>(R"({"settings": {"timeLimit": "3600s",
      "method": "METHOD_REFERENCE", "objective": "OBJECTIVE_DELAYED_MOVEMENTS"}})");
  *request.add_events() = Late("a", 3000);
  return request;
}

// Lets the process take so much more memory than it has.
void CapMemory(pid_t pid, rlim_t mebibytes) {
#ifndef MEETPASS_SANITIZED  // A sanitizer has reserved terabytes.
  std::ifstream status("/proc/" + std::to_string(pid) + "/status");
  rlim_t kibibytes = 0;
  for (std::string word; status >> word && word != "VmData:";) continue;
  ASSERT_TRUE(status >> kibibytes);
  const rlim_t bytes = (kibibytes << 10) + (mebibytes << 20);
  const rlimit cap{bytes, bytes};
  ASSERT_EQ(prlimit(pid, RLIMIT_DATA, &cap, nullptr), 0);
#endif
}

TEST(Limits, RefuseHugeRequestsUnderACapOnMemory) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  CapMemory(server.pid(), 512);

  const auto trains = [](size_t count) {
    return Holding(1, EmptyItems(v1::Timetable::kTrainsFieldNumber, count));
  };
  // Parsed, these 60 MB would be some 5 GB.
  EXPECT_THAT(caller.Status("PutTimetable", trains(30'000'000)), IsExhausted("too many items"));
  EXPECT_THAT(caller.Status("PutTimetable", Holding(1, std::string(65 << 20, 'x'))),
              IsExhausted("larger than max"));
  EXPECT_THAT(caller.Status("GetSchedule", Holding(1, std::string(5 << 20, 'x'))),
              IsExhausted("4 MiB"));

  v1::PutTimetableRequest put;
  *put.mutable_timetable() = ExampleLine("large");
  auto& listed = *put.mutable_timetable()->mutable_trains();
  const v1::Train train = listed[0];
  while (listed.size() <= 10'000) {
    *listed.Add() = train;
    listed.rbegin()->set_id("t" + std::to_string(listed.size()));
  }
  EXPECT_THAT(caller.Status("PutTimetable", put),
              AllOf(StartsWith("INVALID_ARGUMENT"), HasSubstr("10001")));
  listed.DeleteSubrange(1, listed.size() - 1);
  while (listed[0].movements_size() <= 500'000) *listed[0].add_movements() = train.movements(0);
  EXPECT_THAT(caller.Status("PutTimetable", put),
              AllOf(StartsWith("INVALID_ARGUMENT"), HasSubstr("500001")));

  Stream feed = caller.Open("FeedEvents");
  const std::string movements = EmptyItems(v1::Train::kMovementsFieldNumber, 2'000'000);
  feed.Write(Holding(2, Holding(v1::Event::kExtraTrainFieldNumber, movements).SerializeAsString()));
  EXPECT_THAT(feed.Read<v1::FeedEventsResponse>().value().refusal(), HasSubstr("too many items"));
  feed.Write(Reporting(Late("a")));
  EXPECT_EQ(feed.Read<v1::FeedEventsResponse>().value().sequence(), 1);
}

TEST(Limits, NameARequestThatIsNoMessage) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  for (const auto& request : {Holding(1, "\xFF"), Holding(2, "\x0A\x7F")}) {
    EXPECT_THAT(
        caller.Status("ReportEvent", request),
        StartsWith("INVALID_ARGUMENT: the request is not a meetpass.v1.ReportEventRequest"));
  }
}

TEST(Limits, KeepNothingOfARequestThatFailsToParse) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  CapMemory(server.pid(), 256);
  const auto request = Holding(1, std::string(3 << 20, 'x') + "\xFF");
  for (int i = 0; i < 120; ++i) {
    for (const char* method : {"ReportEvent", "WatchSchedule"}) {
      ASSERT_THAT(caller.Status(method, request), StartsWith("INVALID_ARGUMENT")) << i;
    }
  }
}

TEST(Limits, HoldForTerritoriesAndEventsButLetRepeatsAndNewDaysPass) {
  ServerProcess server(
      {"--timetable", kExampleLine, "--max-territories", "1", "--max-events", "1"});
  const Caller caller(server.address());
  EXPECT_THAT([&] { caller.Put(ExampleLine("other")); },
              testing::ThrowsMessage<std::runtime_error>(IsExhausted("--max-territories")));
  caller.Report(Late("a"));
  EXPECT_THAT(caller.Status("ReportEvent", Reporting(Late("b"))), IsExhausted("--max-events"));
  EXPECT_TRUE(caller.Report(Late("a")).duplicate());
  caller.Put(NextDay(), true);
  EXPECT_EQ(caller.Report(Late("b")).sequence(), 1);
}

TEST(Limits, HoldForTheRateOfOneTerritoryAlone) {
  ServerProcess server({"--timetable", kExampleLine, "--max-event-rate", "1"});
  const Caller caller(server.address());
  std::string status;
  ASSERT_TRUE(Eventually(
      [&] { return (status = caller.Status("ReportEvent", Reporting(Late("a")))) != "OK"; }));
  EXPECT_THAT(status, IsExhausted("--max-event-rate"));
  caller.Put(ExampleLine("other"));
  auto other = Reporting(Late("a"));
  other.set_territory("other");
  EXPECT_EQ(caller.Status("ReportEvent", other), "OK");
}

TEST(EventQuota, AllowsAMinutesBacklogAndThenTheRate) {
  server::EventQuota quota({.event_rate = 10});
  const auto count_admitted = [&](server::EventQuota::Clock::time_point now) {
    int count = 0;
    EXPECT_THROW(for (; count < 1000; ++count) quota.CheckRate(now), server::Refusal);
    return count;
  };
  const auto start = server::EventQuota::Clock::now();
  EXPECT_EQ(count_admitted(start), 600);
  EXPECT_EQ(count_admitted(start + std::chrono::seconds(2)), 20);
  EXPECT_EQ(count_admitted(start + std::chrono::hours(1)), 600);
}

TEST(Limits, HoldForSubscribersAndCallsApartUntilOneEnds) {
  ServerProcess server({"--timetable", kExampleLine, "--max-subscribers", "1", "--max-calls", "1"});
  const Caller caller(server.address());
  auto watch = caller.Watch();
  ASSERT_TRUE(watch->ReadBytes());
  EXPECT_THAT(caller.Watch()->Finish(), IsExhausted("--max-subscribers"));
  {
    Stream feed = caller.Open("FeedEvents");
    feed.Write(Reporting(Late("a")));
    ASSERT_TRUE(feed.ReadBytes());
    EXPECT_THAT(caller.Status("GetSettings", v1::GetSettingsRequest()), IsExhausted("--max-calls"));
  }
  watch.reset();
  EXPECT_TRUE(Eventually([&] { return caller.Watch()->ReadBytes().has_value(); }));
  EXPECT_TRUE(
      Eventually([&] { return caller.Status("GetSettings", v1::GetSettingsRequest()) == "OK"; }));
}

TEST(Limits, RunWhatIfsBelowLiveSolving) {
  ServerProcess server({"--timetable", kExampleLine, "--max-what-ifs", "1"});
  const Caller caller(server.address());
  const int own = getpriority(PRIO_PROCESS, server.pid());
  if (own == PRIO_MAX - 1) GTEST_SKIP() << "the tests run at the lowest priority";
  const auto count_lowered = [&] {
    return std::ranges::count_if(
        std::filesystem::directory_iterator("/proc/" + std::to_string(server.pid()) + "/task"),
        [&](const auto& task) {
          return getpriority(PRIO_PROCESS, std::stoi(task.path().filename())) > own;
        });
  };
  EXPECT_EQ(count_lowered(), 0);
  const auto endless = caller.Send("WhatIf", EndlessWhatIf());
  EXPECT_TRUE(Eventually([&] { return count_lowered() == 1; }));
  EXPECT_THAT(caller.Status("WhatIf", v1::WhatIfRequest()), IsExhausted("--max-what-ifs"));
  EXPECT_EQ(caller.Report(Late("b")).schedule().summary().quality(), v1::QUALITY_OPTIMAL);
}

TEST(Limits, EndTheVettingOfAnOverrideAtItsDeadline) {
  const auto timetable = server::LoadTimetable(ExampleLine())->timetable;
  const rail::Situation situation(timetable);
  const rail::Event pin = translation::ToEvent(
      FromJson<v1::Event>(
          R"({"pinMeet": {"train": "110", "otherTrain": "109", "segment": "Conversano"}})"),
      *timetable);
  const auto vet = [&](std::chrono::hours left) {
    advice::VetOverride({situation, {}, {}}, pin, std::chrono::steady_clock::now() + left);
  };
  EXPECT_NO_THROW(vet(std::chrono::hours(1)));
  EXPECT_THROW(vet(std::chrono::hours(-1)), rail::VettingTimeout);
}

}  // namespace
}  // namespace meetpass::test
