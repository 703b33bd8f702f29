#include <gmock/gmock.h>
#include <google/protobuf/descriptor.h>

#include <deque>
#include <map>

#include "tests/server/operation/random_request.h"
#include "tests/server/requests.h"
#include "tests/solver/support/random_line.h"
#include "tests/support/caller.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using google::protobuf::MethodDescriptor;
using testing::AnyOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr int kRounds = 12;
// Each round calls every RPC once, and those that take events so many times.
constexpr int kEventsPerRound = 6;
constexpr size_t kMostLeftOpen = 3;

v1::Timetable TimetableFor(int seed) {
  const auto names = std::to_array({"otter-ring", "heron-valley", "fse-line-1"});
  return FromJson<v1::Timetable>(text::ReadFile(std::string(MEETPASS_SOURCE_DIR "/examples/") +
                                                names[seed % names.size()] + ".json"));
}

class Fuzzer {
 public:
  Fuzzer(int seed, const std::string& address)
      : timetable_(TimetableFor(seed)), random_(seed, timetable_), caller_(address) {}

  // The calls that succeeded, by RPC.
  const std::map<std::string, int>& successes() const { return successes_; }

  void Round() {
    const auto& service = *v1::BackupRequest::descriptor()->file()->service(0);
    for (int index = 0; index < service.method_count(); ++index) {
      const MethodDescriptor& method = *service.method(index);
      int& count = successes_[method.name()];
      if (caller_.Status("GetSettings", Settings()) != "OK") caller_.Put(timetable_);
      const bool takes_events = method.input_type()->FindFieldByName("event") != nullptr;
      for (int i = takes_events ? kEventsPerRound : 1; i > 0; --i) {
        // Days must last long enough to gather events.
        const bool ends_day = method.name() == "PutTimetable" || method.name() == "DeleteTerritory";
        if (ends_day && count > 0 && !random_.OneIn(4)) continue;
        count += Call(method) ? 1 : 0;
      }
    }
  }

 private:
  v1::GetSettingsRequest Settings() const {
    v1::GetSettingsRequest request;
    request.set_territory(timetable_.territory());
    return request;
  }

  bool Call(const MethodDescriptor& method) {
    const auto request = random_.Make(*method.input_type());
    SCOPED_TRACE(method.name() + " " + request->ShortDebugString().substr(0, 2000));
    auto stream = caller_.Send(method.name(), *request);
    // Some callers go away, sooner or later, without their answer.
    if (method.name() != "Backup" && random_.OneIn(8)) {
      left_open_.push_back(std::move(stream));
      if (left_open_.size() > kMostLeftOpen) left_open_.pop_front();
      return false;
    }
    if (method.name() == "WatchSchedule") {
      const auto* watch = dynamic_cast<const v1::WatchScheduleRequest*>(request.get());
      // It may rightly stay silent.
      if (watch == nullptr || watch->after_revision() > 0) return false;
      if (stream->ReadBytes()) return true;
    }
    const std::string status = stream->Finish();
    EXPECT_THAT(status, AnyOf("OK", StartsWith("INVALID_ARGUMENT"), StartsWith("NOT_FOUND"),
                              StartsWith("ALREADY_EXISTS"), StartsWith("FAILED_PRECONDITION"),
                              StartsWith("RESOURCE_EXHAUSTED"), StartsWith("ABORTED")));
    return status == "OK";
  }

  const v1::Timetable timetable_;
  RandomRequests random_;
  const Caller caller_;
  std::deque<std::unique_ptr<Stream>> left_open_;
  std::map<std::string, int> successes_;
};

TEST(RequestFuzz, NeverCrashesTheServerNorLeavesStateThatItCannotResume) {
  std::map<std::string, int> successes;
  for (const int seed : Seeds(6)) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const ScratchFolder folder;
    const std::vector<std::string> arguments = {"--data-dir", folder.path(), "--time-limit",
                                                "50ms"};
    ServerProcess server(arguments);
    Fuzzer fuzzer(seed, server.address());
    for (int round = 0; round < kRounds && !HasFailure(); ++round) fuzzer.Round();
    for (const auto& [rpc, count] : fuzzer.successes()) successes[rpc] += count;
    EXPECT_EQ(server.Terminate(), 0);
    EXPECT_THAT(server.output(), Not(HasSubstr("Z error ")));

    ServerProcess resumed(arguments);
    EXPECT_EQ(resumed.Terminate(), 0);
    EXPECT_THAT(resumed.output(), Not(HasSubstr("Z error ")));
    if (HasFailure()) return;
  }
  for (const auto& [rpc, count] : successes) EXPECT_GT(count, 0) << rpc << " only ever refused";
}

}  // namespace
}  // namespace meetpass::test
