// The real server, killed again and again under a simulated day's feed.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <map>
#include <random>
#include <thread>

#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "tests/client/simulation/audited_day.h"
#include "tests/server/requests.h"
#include "tests/solver/support/random_line.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using std::chrono::microseconds;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<v1::Event> SimulatedFeed(int seed) {
  const auto line =
      std::make_shared<const rail::Timetable>(translation::ToTimetable(ExampleLine()));
  const AuditedDay day =
      RunAuditedDay(line, {.seed = seed}, {.time_limit = std::chrono::milliseconds(100)});
  std::vector<v1::Event> feed;
  feed.reserve(day.feed.size());
  for (const rail::Event& event : day.feed) {
    feed.push_back(translation::ToMessage(*day.timetable, event));
  }
  return feed;
}

// Sends each event until it has an answer.
class Sender {
 public:
  explicit Sender(std::vector<v1::Event> feed) : feed_(std::move(feed)) {}

  size_t size() const { return feed_.size(); }
  size_t answered() const { return answered_; }
  // By id.
  const std::map<std::string, std::pair<std::uint64_t, std::string>>& acknowledged() const {
    return acknowledged_;
  }

  // Both return once the first `count` are answered, or the server is gone.
  void SendSingly(const Caller& caller, size_t count) {
    while (answered_ < count) {
      v1::ReportEventRequest request;
      *request.mutable_event() = feed_[answered_];
      request.set_wait(answered_ % 3 == 0);
      const auto call = caller.Send("ReportEvent", request);
      const auto response = call->Read<v1::ReportEventResponse>();
      const std::string status = call->Finish();
      if (status.starts_with("UNAVAILABLE")) return;
      Note(response ? response->sequence() : 0, response && response->duplicate(), status);
    }
  }

  void SendAhead(const Caller& caller, size_t count) {
    constexpr size_t kInFlight = 4;
    Stream stream = caller.Open("FeedEvents");
    for (size_t written = answered_; answered_ < count;) {
      for (; written < std::min(count, answered_ + kInFlight); ++written) {
        v1::FeedEventsRequest request;
        *request.mutable_event() = feed_[written];
        stream.Write(request);
      }
      const auto response = stream.Read<v1::FeedEventsResponse>();
      if (!response) return;
      EXPECT_EQ(response->event_id(), feed_[answered_].id());
      Note(response->sequence(), response->duplicate(), response->refusal());
    }
  }

 private:
  void Note(std::uint64_t sequence, bool duplicate, const std::string& status) {
    const v1::Event& event = feed_[answered_];
    if (sequence == 0) {
      // This server has published other schedules than the simulation's, so an override may clash.
      EXPECT_TRUE(event.has_hold() || event.has_pin_order() || event.has_pin_meet() ||
                  event.has_pin_track() ||
                  (event.has_withdrawal() && !acknowledged_.contains(event.withdrawal().event())))
          << status;
    } else {
      const auto [first, is_new] =
          acknowledged_.try_emplace(event.id(), sequence, event.SerializeAsString());
      EXPECT_EQ(sequence, first->second.first) << event.id();
      EXPECT_TRUE(is_new || duplicate) << event.id();
    }
    ++answered_;
  }

  std::vector<v1::Event> feed_;
  std::atomic<size_t> answered_ = 0;
  std::map<std::string, std::pair<std::uint64_t, std::string>> acknowledged_;
};

// Holds a schedule from one server to the next.
class Subscriber {
 public:
  explicit Subscriber(microseconds pause) : pause_(pause) {}

  std::uint64_t revision() const { return revision_; }
  // Only while it is not following.
  const v1::Schedule& held() const { return held_; }

  // Until the server is gone.
  void Follow(const Caller& caller) {
    const auto stream = caller.Watch(held_.revision());
    while (const auto update = stream->Read<v1::WatchScheduleResponse>()) {
      EXPECT_GT(update->schedule().revision(), held_.revision());
      EXPECT_GE(update->schedule().event_sequence(), held_.event_sequence());
      Merge(*update, held_);
      revision_ = held_.revision();
      std::this_thread::sleep_for(pause_);
    }
    EXPECT_THAT(stream->Finish(), StartsWith("UNAVAILABLE"));
  }

 private:
  microseconds pause_;
  v1::Schedule held_;
  std::atomic<std::uint64_t> revision_ = 0;
};

// Without what a server says only of its latest revision.
std::string Content(v1::Schedule schedule) {
  schedule.mutable_summary()->clear_solving();
  return schedule.DebugString();
}

class Crash : public testing::Test {
 protected:
  std::vector<std::string> Arguments() const {
    return {"--listen",    "127.0.0.1:0", "--data-dir",   folder_.path(),
            "--timetable", kExampleLine,  "--time-limit", "200ms"};
  }
  int Between(int least, int most) { return least + random_() % (most - least + 1); }

  void ExpectNothingLost(const Caller& caller) const {
    std::map<std::string, std::pair<std::uint64_t, std::string>> logged;
    v1::ListEventsRequest request;
    request.set_limit(10'000);
    const auto log = caller.Call<v1::ListEventsResponse>("ListEvents", request);
    for (const v1::LoggedEvent& entry : log.events()) {
      EXPECT_TRUE(
          logged
              .try_emplace(entry.event().id(), entry.sequence(), entry.event().SerializeAsString())
              .second);
      EXPECT_EQ(entry.sequence(), logged.size());
    }
    for (const auto& [id, acknowledged] : sender_.acknowledged()) {
      EXPECT_EQ(logged[id], acknowledged) << id;
    }
    for (const Subscriber& subscriber : subscribers_) {
      if (subscriber.revision() == 0) continue;
      EXPECT_GE(caller.Schedule().revision(), subscriber.revision());
      v1::GetScheduleRequest past;
      past.set_revision(subscriber.revision());
      EXPECT_EQ(Content(caller.Call<v1::GetScheduleResponse>("GetSchedule", past).schedule()),
                Content(subscriber.held()));
    }
  }

  // Starts a server, and kills it once `work` returns.
  template <typename Work>
  void Live(size_t events, bool singly, const Work& work) {
    ServerProcess server(Arguments());
    const Caller caller(server.address());
    ExpectNothingLost(caller);
    std::vector<std::jthread> threads;
    threads.reserve(subscribers_.size() + 1);
    for (Subscriber& subscriber : subscribers_) {
      threads.emplace_back([&] { subscriber.Follow(caller); });
    }
    threads.emplace_back(singly ? &Sender::SendSingly : &Sender::SendAhead, &sender_,
                         std::cref(caller), events);
    work(caller);
    EXPECT_EQ(server.Kill(), 128 + SIGKILL);
    EXPECT_THAT(server.output(), Not(HasSubstr("Z error ")));
  }

  const std::vector<int> kills_ = Seeds(8);
  std::mt19937 random_{static_cast<unsigned>(kills_.front())};
  ScratchFolder folder_;
  Sender sender_{SimulatedFeed(kills_.front())};
  std::array<Subscriber, 2> subscribers_{Subscriber(microseconds(0)),
                                         Subscriber(microseconds(5000))};
};

TEST_F(Crash, LosesNoAcknowledgedEventAndNoPublishedRevision) {
  ASSERT_GT(sender_.size(), 600);
  for (size_t life = 1; life <= kills_.size() && !HasFailure(); ++life) {
    SCOPED_TRACE(life);
    if (Between(0, 3) == 0) {  // While it starts, or recovers.
      ChildProcess server("meetpass-server", Arguments(), {});
      std::this_thread::sleep_for(microseconds(Between(0, 80'000)));
      EXPECT_EQ(server.Signal(SIGKILL), 128 + SIGKILL);
    }
    // Each life has its share of the feed, and is killed within the last few events of that.
    const size_t share = sender_.size() * life / (kills_.size() + 1);
    const size_t margin = Between(1, 6);
    Live(share, /*singly=*/Between(0, 1) == 0, [&](const Caller& /*caller*/) {
      const auto deadline = std::chrono::steady_clock::now() + kPatience;
      while (sender_.answered() + margin < share && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(microseconds(50));
      }
      std::this_thread::sleep_for(microseconds(Between(0, 3000)));
    });
  }

  v1::Schedule last;
  Live(sender_.size(), /*singly=*/false, [&](const Caller& caller) {
    EXPECT_TRUE(Eventually([&] {
      if (sender_.answered() < sender_.size()) return false;
      last = caller.Schedule();
      return last.event_sequence() == sender_.acknowledged().size() && !last.summary().solving() &&
             std::ranges::count(subscribers_, last.revision(), &Subscriber::revision) == 2;
    }));
  });
  for (const Subscriber& subscriber : subscribers_) {
    EXPECT_EQ(subscriber.held().DebugString(), last.DebugString());
  }
  const ServerProcess server(Arguments());
  ExpectNothingLost(Caller(server.address()));
}

}  // namespace
}  // namespace meetpass::test
