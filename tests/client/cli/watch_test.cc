#include <gmock/gmock.h>

#include <sstream>

#include "meetpass/v1/service.pb.h"
#include "tests/client/cli/client_checks.h"
#include "tests/proto/small_line.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;

bool Says(const std::string& output, const std::string& text) {
  return output.find(text) != std::string::npos;
}

std::vector<v1::WatchScheduleResponse> Messages(const std::string& output) {
  std::vector<v1::WatchScheduleResponse> messages;
  std::istringstream whole_lines(output.substr(0, output.rfind('\n') + 1));
  for (std::string line; std::getline(whole_lines, line);) {
    messages.push_back(FromJson<v1::WatchScheduleResponse>(line));
  }
  return messages;
}

class Watch : public testing::Test {
 protected:
  Watch() {
    StartServer("127.0.0.1:0");
    address_ = server_->address();
  }

  void StartServer(const std::string& address) {
    server_.emplace(std::vector<std::string>{
        "--listen", address, "--data-dir", folder_.path() / "data", "--timetable",
        folder_.Write("line.json", text::ToJson(SmallLine()))});
  }

  void Run(std::vector<std::string> arguments, const std::string& input = "") const {
    arguments.insert(arguments.end(), {"--server", address_});
    const Outcome outcome = RunClient(arguments, {.input = input});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  }

  ScratchFolder folder_;
  std::optional<ServerProcess> server_;
  std::string address_;
};

TEST_F(Watch, ShowsTheScheduleThenTheTrainsThatChange) {
  const ClientProcess watch({"watch", "--server", address_});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "Every train runs as timetabled"); }));
  Run({"report", "delay", "110", "ab", "10m"});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "107    9m"); }));
  EXPECT_THAT(watch.out(), HasSubstr("total delay 38m, final delay 19m, 2 trains and 4 movements"));
}

TEST_F(Watch, MarksInstructionsAndSkipsRevisionsThatChangeNothing) {
  const ClientProcess watch({"watch", "--server", address_});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "valley"); }));
  Run({"hold", "107", "b", "8:20", "--id", "h1", "--at", "7:00"});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "new  08:15:00  Hold 107"); }));
  Run({"report", "entered", "110", "a", "8:00"});
  Run({"lift", "h1", "--at", "8:01"});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "gone  08:15:00  Hold 107"); }));
  EXPECT_FALSE(Says(watch.out(), "now 08:00:00")) << watch.out();
}

TEST_F(Watch, FollowsANewDayWithItsOwnNames) {
  const ClientProcess watch({"watch", "--server", address_});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "valley"); }));
  v1::Timetable tomorrow = SmallLine();
  tomorrow.mutable_segments(2)->set_name("Putignano");
  Run({"load", "-"}, text::ToJson(tomorrow));
  Run({"report", "delay", "110", "ab", "10m"});
  EXPECT_TRUE(Eventually([&] { return Says(watch.out(), "08:22:00  Putignano (b)"); }));
}

TEST_F(Watch, ResumesAcrossRestartsWithoutRepeatingARevision) {
  const ClientProcess watch({"watch", "--json", "--server", address_});
  const auto has_seen = [&](std::uint64_t events) {
    return Eventually([&] {
      const auto messages = Messages(watch.out());
      return !messages.empty() && messages.back().schedule().event_sequence() == events;
    });
  };
  ASSERT_TRUE(has_seen(0));
  // From here on, a subscription that names no territory would be refused.
  Run({"load", kExampleLine});

  server_->Terminate();
  StartServer(address_);
  ASSERT_TRUE(Eventually([&] { return Says(watch.err(), "reconnected"); }));
  Run({"report", "delay", "110", "ab", "4m", "--territory", "valley"});
  ASSERT_TRUE(has_seen(1));

  server_->Kill();
  StartServer(address_);
  Run({"report", "delay", "110", "ab", "6m", "--territory", "valley"});
  ASSERT_TRUE(has_seen(2));

  const auto messages = Messages(watch.out());
  EXPECT_TRUE(messages.front().snapshot());
  for (size_t i = 1; i < messages.size(); ++i) {
    EXPECT_GT(messages[i].schedule().revision(), messages[i - 1].schedule().revision());
  }
  EXPECT_EQ(messages.back().schedule().summary().total_delay().seconds(), 38 * 60);
}

TEST_F(Watch, EndsWhenItsTerritoryIsDeleted) {
  ClientProcess watch({"watch", "--server", address_});
  ASSERT_TRUE(Eventually([&] { return Says(watch.out(), "valley"); }));
  Run({"delete", "valley"});
  EXPECT_EQ(watch.Wait(), 1);
  EXPECT_THAT(watch.err(), HasSubstr("was deleted"));
}

TEST_F(Watch, EndsWhenItsOutputCannotBeWritten) {
  EXPECT_THAT(RunClient({"watch", "--server", address_}, {.output_path = "/dev/full"}),
              Fails(1, "cannot write to standard output"));
}

TEST_F(Watch, RefusesAnUnknownTerritory) {
  EXPECT_THAT(RunClient({"watch", "--territory", "hill", "--server", address_}), Refuses("hill"));
}

}  // namespace
}  // namespace meetpass::test
