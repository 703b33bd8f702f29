#include <list>

#include "client/connection/address.h"
#include "client/dashboard/guard.h"
#include "solver/rail/input_error.h"
#include "tests/client/cli/client_checks.h"
#include "tests/server/access/reload.h"

namespace meetpass::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Tokens : public testing::Test {
 protected:
  // Leaves the token in a file of that name.
  std::string Add(const std::string& name, const std::string& role) const {
    return folder_.Write(name, RunClient({"token", "add", file_, name, role}).out);
  }
  Outcome Run(std::vector<std::string> arguments, std::vector<std::string> variables = {}) const {
    arguments.insert(arguments.end(), {"--server", server_.address()});
    return RunClient(arguments, {.variables = std::move(variables)});
  }

  ScratchFolder folder_;
  const std::string file_ = folder_.path() / "tokens";
  const std::string anna_ = Add("anna", "dispatcher:fse-line-1");
  const std::string wall_ = Add("wall", "viewer:*");
  ServerProcess server_{{"--tokens", file_, "--timetable", kExampleLine}};
};

TEST_F(Tokens, ComeFromAFileOrTheEnvironment) {
  const auto is_anna = Prints("anna: dispatcher in \"fse-line-1\"\n");
  const std::string token = folder_.Read("anna");
  EXPECT_THAT(token, testing::MatchesRegex("mp_[0-9a-f]{64}\n"));
  EXPECT_THAT(folder_.Read("tokens"), Not(HasSubstr(token.substr(3, 16))));
  EXPECT_THAT(Run({"whoami"}, {"MEETPASS_TOKEN=" + token}), is_anna);
  EXPECT_THAT(Run({"whoami"}, {"MEETPASS_TOKEN_FILE=" + anna_}), is_anna);
  EXPECT_THAT(Run({"whoami", "--token-file", anna_}, {"MEETPASS_TOKEN=other"}), is_anna);
  EXPECT_THAT(Run({"whoami", "--token-file", folder_.Write("saved", "\xEF\xBB\xBF" + token)}),
              is_anna);
}

TEST_F(Tokens, AreAskedForInSoManyWords) {
  EXPECT_THAT(Run({"show"}), Fails(1, "needs a bearer token; give one with --token-file"));
  EXPECT_THAT(Run({"watch"}, {"MEETPASS_TOKEN=other"}), Fails(1, "the token is not known"));
  EXPECT_THAT(Run({"show", "--token-file", file_}), Refuses("must hold one token"));
  EXPECT_THAT(Run({"report", "delay", "110", "b11", "5m", "--token-file", wall_}),
              Fails(1, R"(needs the role feed; "wall" is viewer in all territories)"));
}

TEST_F(Tokens, SignEventsAndOverrides) {
  ASSERT_THAT(Run({"hold", "109", "Rutigliano", "8:40", "--id", "h", "--token-file", anna_}),
              Prints("Accepted"));
  EXPECT_THAT(Run({"history", "events", "--token-file", wall_}).out,
              ContainsRegex("Sent by .*\n1 +h +- +anna "));
  EXPECT_THAT(Run({"overrides", "--token-file", wall_}).out, ContainsRegex("\nh +anna +hold 109"));
  EXPECT_THAT(server_.err(), HasSubstr("event 1 (h) from anna: hold 109"));
}

TEST_F(Tokens, LetAFeedReplayADayWithoutItsOverrides) {
  const std::string ctc = Add("ctc", "feed:*");
  ASSERT_TRUE(Reload(server_, "accounts 3"));
  const std::string events = folder_.Write("events", R"([
      {"hold": {"train": "109", "segment": "Rutigliano", "until": "8:40"}},
      {"cancellation": {"train": "110"}}])");
  EXPECT_THAT(Run({"replay", events, "--token-file", wall_}).err, HasSubstr("needs the role feed"));
  EXPECT_THAT(Run({"replay", events, "--token-file", ctc}).err, HasSubstr("a hold or a pin needs"));
  EXPECT_THAT(Run({"history", "events", "--token-file", ctc}).out,
              ContainsRegex("\n1 .*ctc .*110 is cancelled"));
}

TEST_F(Tokens, AreRotatedAndRevoked) {
  ClientProcess watch({"watch", "--server", server_.address(), "--token-file", anna_});
  ASSERT_TRUE(Eventually([&] { return !watch.out().empty(); }));
  const std::string old = folder_.Write("old", folder_.Read("anna"));
  Add("anna", "admin:*");
  EXPECT_THAT(RunClient({"token", "remove", file_, "anna", "--keep-newest"}), Prints("1 line"));
  ASSERT_TRUE(Reload(server_, "streams ended 1"));
  EXPECT_EQ(watch.Wait(), 1);
  EXPECT_THAT(watch.err(), HasSubstr("revoked"));
  EXPECT_THAT(Run({"whoami", "--token-file", old}), Fails(1, "revoked"));
  EXPECT_THAT(Run({"whoami", "--token-file", anna_}), Prints("anna: admin in all territories"));
  EXPECT_THAT(RunClient({"token", "remove", file_, "ana"}), Refuses(R"(did you mean "anna"?)"));
}

TEST_F(Tokens, AddedAtOnceAreAllKept) {
  std::list<ClientProcess> adders;
  for (const char* name : {"a", "b", "c", "d", "e", "f"}) {
    adders.emplace_back(std::vector<std::string>{"token", "add", file_, name, "feed:x"});
  }
  for (ClientProcess& adder : adders) ASSERT_EQ(adder.Wait(), 0);
  EXPECT_TRUE(Reload(server_, "accounts 8"));
}

TEST(AToken, IsNeverSentInClearBeyondLoopback) {
  const auto make = [](const char* text, bool tls) {
    return client::Address(text, {.tls = tls, .token = "t"});
  };
  EXPECT_THROW(make("192.0.2.1:50051", false), rail::InputError);
  EXPECT_THROW(make("localhost.example:50051", false), rail::InputError);
  EXPECT_NO_THROW(make("192.0.2.1:50051", true));
  EXPECT_NO_THROW(make("localhost:50051", false));
}

TEST(AToken, IsNotTakenInClearFromAnotherMachineByTheDashboard) {
  const auto pass_on = [](bool is_private) {
    return dashboard::ServerFor({"Bearer hers", is_private}, client::Address("localhost:1"), false);
  };
  EXPECT_THROW(pass_on(false), dashboard::UnusableToken);
  EXPECT_EQ(pass_on(true).credentials().token, "hers");
}

TEST(AServerWithoutTokens, SaysSoAndOutlivesAReload) {
  const ServerProcess server;
  ASSERT_TRUE(Reload(server, "no token file"));
  EXPECT_THAT(RunClient({"whoami", "--server", server.address()}), Prints("asks for no name"));
}

}  // namespace
}  // namespace meetpass::test
