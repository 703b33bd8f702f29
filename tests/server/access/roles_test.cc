#include <gmock/gmock.h>

#include <map>

#include "proto/credentials/tokens.h"
#include "server/access/pass.h"
#include "tests/server/access/reload.h"
#include "tests/server/valley.h"
#include "tests/support/caller.h"

namespace meetpass::test {
namespace {

namespace pb = google::protobuf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr const char* kHold =
    R"({"id": "hold", "hold": {"train": "3", "segment": "C", "until": "9:05"}})";

v1::Timetable ValleyCalled(const std::string& id) {
  v1::Timetable timetable = Valley();
  timetable.set_territory(id);
  return timetable;
}

v1::Event Withdrawal(const std::string& id) {
  v1::Event event;
  event.mutable_withdrawal()->set_event(id);
  return event;
}

v1::Event Delay(const std::string& id, const std::string& replaces = "") {
  v1::Event event = Late(id, 60, "2", "A");
  event.set_replaces(replaces);
  return event;
}

std::string Report(const Caller& caller, const v1::Event& event) {
  v1::ReportEventRequest request;
  *request.mutable_event() = event;
  return caller.Status("ReportEvent", request);
}

// Makes any call about the territory, and gives its status, or a stream's first answer.
std::string Try(const Caller& caller, const pb::MethodDescriptor& rpc, const std::string& id) {
  const std::unique_ptr<pb::Message> request(
      pb::MessageFactory::generated_factory()->GetPrototype(rpc.input_type())->New());
  if (const auto* field = rpc.input_type()->FindFieldByName("territory")) {
    request->GetReflection()->SetString(request.get(), field, id);
  }
  if (auto* put = dynamic_cast<v1::PutTimetableRequest*>(request.get())) {
    *put->mutable_timetable() = ValleyCalled(id);
  }
  const auto stream = caller.Send(rpc.name(), *request);
  if (rpc.name() != "FeedEvents") return stream->ReadBytes() ? "OK" : stream->Finish();
  const auto answer = stream->Read<v1::FeedEventsResponse>();
  return answer ? answer->refusal() : stream->Finish();
}

std::vector<const pb::MethodDescriptor*> EveryRpc() {
  const pb::ServiceDescriptor* service = v1::Grant::descriptor()->file()->service(0);
  std::vector<const pb::MethodDescriptor*> all(service->method_count());
  for (int i = 0; i < service->method_count(); ++i) all[i] = service->method(i);
  return all;
}

// A server with the territories "north" and "south". Each name's token is "secret-of-NAME".
class Roles : public testing::Test {
 protected:
  Roles() {
    WriteTokens();
    Start();
    As("root").Put(ValleyCalled("north"));
    As("root").Put(ValleyCalled("south"));
  }
  void TearDown() override {
    EXPECT_EQ(server_->Terminate(), 0);
    EXPECT_THAT(server_->output(), Not(HasSubstr("secret-of")));
  }

  void Start() {
    server_.emplace(std::vector<std::string>{"--tokens", folder_.path() / "tokens", "--data-dir",
                                             folder_.path() / "data", "--log-level", "debug"});
  }
  void WriteTokens() const {
    std::string text;
    for (const auto& [name, roles] : roles_) {
      text += fmt::format("{} sha256:{:02x} {}\n", name,
                          fmt::join(credentials::DigestOf("secret-of-" + name), ""), roles);
    }
    folder_.Write("tokens", text);
  }
  Caller As(const std::string& name) const {
    return Caller(server_->address(), "Bearer secret-of-" + name);
  }

  std::map<std::string, std::string> roles_ = {
      {"wall", "viewer:north"},     {"ctc", "feed:north"},   {"spare-ctc", "feed:north"},
      {"anna", "dispatcher:north"}, {"boss", "admin:north"}, {"root", "admin:*"},
      {"guest", "admin:south"}};
  ScratchFolder folder_;
  std::optional<ServerProcess> server_;
};

TEST_F(Roles, GuardEveryRpcOfTheService) {
  const std::vector<std::string> ladder = {"guest", "wall", "ctc", "anna", "boss", "root"};
  const std::map<std::string, std::string> lowest_allowed = {
      {"GetIdentity", "guest"}, {"ListTerritories", "guest"}, {"GetTimetable", "wall"},
      {"GetSchedule", "wall"},  {"WatchSchedule", "wall"},    {"GetSettings", "wall"},
      {"ListDays", "wall"},     {"ListEvents", "wall"},       {"ReportEvent", "ctc"},
      {"FeedEvents", "ctc"},    {"WhatIf", "anna"},           {"UpdateSettings", "anna"},
      {"PutTimetable", "boss"}, {"DeleteTerritory", "boss"},  {"Backup", "root"}};
  ASSERT_EQ(EveryRpc().size(), lowest_allowed.size());
  for (const pb::MethodDescriptor* rpc : EveryRpc()) {
    SCOPED_TRACE(rpc->name());
    ASSERT_NE(server::FindRule(rpc->service()->full_name(), rpc->name()), nullptr);
    EXPECT_THAT(Try(Caller(server_->address()), *rpc, "north"), StartsWith("UNAUTHENTICATED"));
    EXPECT_THAT(Try(As("nobody"), *rpc, "north"), StartsWith("UNAUTHENTICATED"));
    bool allowed = false;
    for (const std::string& name : ladder) {
      allowed = allowed || name == lowest_allowed.at(rpc->name());
      As("root").Put(ValleyCalled("north"));
      const std::string answer = Try(As(name), *rpc, "north");
      EXPECT_EQ(answer.find(rpc->name() + " needs the role") == std::string::npos, allowed)
          << name << ": " << answer;
      EXPECT_THAT(answer, Not(StartsWith("UNAUTHENTICATED")));
    }
  }
}

TEST_F(Roles, HoldOnlyInTheirOwnTerritory) {
  roles_["anna"] = "viewer:* dispatcher:north";
  WriteTokens();
  ASSERT_TRUE(Reload(*server_, "accounts 7"));
  v1::ReportEventRequest request;
  *request.mutable_event() = Delay("a");
  request.set_territory("south");
  EXPECT_EQ(As("anna").Status("ReportEvent", request),
            R"(PERMISSION_DENIED: ReportEvent needs the role feed in "south"; "anna" is viewer in )"
            R"(all territories and dispatcher in "north")");
  As("root").Call<v1::DeleteTerritoryResponse>(
      "DeleteTerritory", FromJson<v1::DeleteTerritoryRequest>(R"({"territory": "north"})"));
  EXPECT_THAT(Report(As("anna"), Delay("a")), HasSubstr(R"(needs the role feed in "south")"));
}

TEST_F(Roles, GiveTheSameAnswersWhetherOrNotAnotherTerritoryExists) {
  roles_["boss"] = "admin:east admin:west";
  WriteTokens();
  ASSERT_TRUE(Reload(*server_, "accounts 7"));
  const auto answers = [&] {
    std::string all;
    for (const pb::MethodDescriptor* rpc : EveryRpc()) {
      for (const char* id : {"", "south", "sooth", "east"}) {
        if (rpc->name() != "PutTimetable" || id[0] != 'e') all += Try(As("boss"), *rpc, id) + '\n';
      }
    }
    return all;
  };
  const std::string with_others = answers();
  for (const char* id : {"north", "south"}) {
    v1::DeleteTerritoryRequest request;
    request.set_territory(id);
    ASSERT_EQ(As("root").Status("DeleteTerritory", request), "OK");
  }
  EXPECT_EQ(with_others, answers());
}

TEST_F(Roles, MakeTheOnlyVisibleTerritoryTheDefault) {
  EXPECT_EQ(As("wall").Schedule().territory(), "north");
  EXPECT_EQ(As("guest").Schedule().territory(), "south");
  const auto listed =
      As("wall").Call<v1::ListTerritoriesResponse>("ListTerritories", v1::ListTerritoriesRequest());
  ASSERT_EQ(listed.territories_size(), 1);
  EXPECT_EQ(listed.territories(0).id(), "north");
}

TEST_F(Roles, LeaveHealthOpenButNotReflection) {
  const Caller stranger(server_->address());
  const v1::GetIdentityRequest empty;
  EXPECT_EQ(stranger.Status("/grpc.health.v1.Health/Check", empty), "OK");
  const std::string reflection = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
  EXPECT_THAT(stranger.Status(reflection, empty), StartsWith("UNAUTHENTICATED"));
  EXPECT_EQ(As("wall").Status(reflection, empty), "OK");
  EXPECT_THAT(As("root").Status("Unlisted", empty), StartsWith("UNIMPLEMENTED"));
}

TEST_F(Roles, NeedABearerHeader) {
  const auto status = [&](const std::string& header) {
    return Caller(server_->address(), header).Status("GetIdentity", v1::GetIdentityRequest());
  };
  EXPECT_EQ(status("bearer  secret-of-wall"), "OK");
  for (const char* header : {"secret-of-wall", "Basic secret-of-wall", "Bearer"}) {
    EXPECT_EQ(status(header), R"(UNAUTHENTICATED: "authorization" must be "Bearer TOKEN")");
  }
}

TEST_F(Roles, KeepAFeedFromOverrides) {
  for (const char* json :
       {kHold, R"({"pinOrder": {}})", R"({"pinMeet": {}})", R"({"pinTrack": {}})"}) {
    EXPECT_THAT(Report(As("ctc"), Event(json)), StartsWith("PERMISSION_DENIED: a hold or a pin"));
  }
  const Caller ctc = As("ctc");
  Stream feed = ctc.Open("FeedEvents");
  const auto refusal = [&](const v1::Event& event) {
    v1::FeedEventsRequest request;
    *request.mutable_event() = event;
    feed.Write(request);
    return feed.Read<v1::FeedEventsResponse>().value().refusal();
  };
  EXPECT_THAT(refusal(Event(kHold)), HasSubstr("needs the role dispatcher"));
  EXPECT_EQ(refusal(Delay("a")), "");
}

TEST_F(Roles, KeepAFeedFromWhatADispatcherSentEvenAfterARestart) {
  As("anna").Report(Event(kHold));
  As("anna").Report(Delay("hers"));
  As("ctc").Report(Delay("a"));
  As("ctc").Report(Delay("a2", "a"));
  As("anna").Report(Withdrawal("a"));
  As("ctc").Report(Delay("b"));
  server_->Terminate();
  Start();
  for (const char* id : {"hold", "hers", "a", "a2"}) {
    EXPECT_THAT(Report(As("ctc"), Withdrawal(id)), StartsWith("PERMISSION_DENIED")) << id;
    EXPECT_THAT(Report(As("ctc"), Delay("new", id)), StartsWith("PERMISSION_DENIED")) << id;
  }
  EXPECT_TRUE(As("ctc").Report(Delay("a2", "a")).duplicate());
  EXPECT_EQ(Report(As("spare-ctc"), Withdrawal("b")), "OK");
  EXPECT_EQ(Report(As("boss"), Withdrawal("hold")), "OK");

  std::string senders;
  const auto logged =
      As("wall").Call<v1::ListEventsResponse>("ListEvents", v1::ListEventsRequest());
  for (const v1::LoggedEvent& event : logged.events()) senders += event.sent_by() + ' ';
  EXPECT_EQ(senders, "anna anna ctc ctc anna ctc spare-ctc boss ");
}

TEST_F(Roles, EndTheStreamsOfWhoeverLosesOne) {
  const Caller wall = As("wall");
  const Caller anna = As("anna");
  const Caller boss = As("boss");
  const Caller ctc = As("ctc");
  const auto revoked = wall.Watch();
  const auto moved = anna.Watch();
  const auto promoted = boss.Watch();
  for (Stream* watch : {revoked.get(), moved.get(), promoted.get()})
    ASSERT_TRUE(watch->ReadBytes());
  Stream feed = ctc.Open("FeedEvents");
  feed.Write(v1::FeedEventsRequest());
  ASSERT_TRUE(feed.ReadBytes());

  roles_.erase("wall");
  roles_.erase("ctc");
  roles_["anna"] = "dispatcher:south";
  roles_["boss"] = "admin:*";
  WriteTokens();
  ASSERT_TRUE(Reload(*server_, "accounts 5, streams ended 3"));
  EXPECT_EQ(revoked->Finish(), "UNAUTHENTICATED: the token is not known, or was revoked");
  EXPECT_THAT(feed.Finish(), StartsWith("UNAUTHENTICATED"));
  EXPECT_THAT(moved->Finish(), StartsWith("UNAVAILABLE: the caller's roles have changed"));
  EXPECT_THAT(Report(ctc, Delay("a")), StartsWith("UNAUTHENTICATED"));
  As("spare-ctc").Report(Delay("a"));
  EXPECT_EQ(promoted->Read<v1::WatchScheduleResponse>().value().schedule().event_sequence(), 1);
}

TEST_F(Roles, StayAsTheyWereIfTheFileIsBadOrGone) {
  folder_.Write("tokens", "wall secret-of-wall viewer:north\n");
  ASSERT_TRUE(Reload(*server_, "the tokens stay as they were"));
  std::filesystem::remove(folder_.path() / "tokens");
  ASSERT_TRUE(Reload(*server_, "the tokens stay as they were: cannot read"));
  EXPECT_EQ(Report(As("anna"), Delay("a")), "OK");
}

}  // namespace
}  // namespace meetpass::test
