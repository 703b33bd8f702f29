// A control room's load on the real server, with a data folder, over loopback.
//
// Each territory is the example line under a simulated feed, and starts its next day when that
// ends. They begin at different hours, so the mix of quiet and busy ones stays the same throughout.

#include <absl/synchronization/mutex.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <future>
#include <map>
#include <set>
#include <stdexcept>

#include "proto/text/settings_words.h"
#include "proto/translation/event.h"
#include "tests/bench/bench.h"
#include "tests/bench/crowd.h"
#include "tests/client/simulation/audited_day.h"
#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::bench {
namespace {

using Clock = std::chrono::steady_clock;
using Feed = std::vector<v1::Event>;

constexpr int kTerritories = 50;
constexpr int kEventsPerSecond = 200;
constexpr int kSubscribers = 1000;
constexpr int kOneStalledIn = 10;
constexpr int kFeeds = 5;
constexpr int kMemorySamples = 10;
constexpr Clock::duration kSpacing = Clock::duration(std::chrono::seconds(1)) / kEventsPerSecond;

// Without overrides, which might not suit the schedules of another run, so that none is refused.
Feed SimulateFeed(const test::Line& line, int seed) {
  const test::AuditedDay day =
      test::RunAuditedDay(line.timetable, {.seed = seed, .rates = {.duplicates = 0}}, {});
  Feed feed;
  std::set<std::string> seen;
  for (const rail::Event& event : day.feed) {
    if (event.is_override() || (!event.replaces.empty() && !seen.contains(event.replaces)))
      continue;
    if (seen.insert(event.id).second) feed.push_back(translation::ToMessage(*day.timetable, event));
  }
  return feed;
}

// One territory's CTC. A refusal throws.
class Ctc {
 public:
  struct Sent {
    Clock::time_point due;
    std::pair<std::uint32_t, std::uint32_t> day_and_sequence;
  };

  // Loads the day, and feeds it as far as this territory begins.
  Ctc(const std::string& address, int number, const Feed& feed)
      : id_(fmt::format("line-{}", number)), caller_(address), feed_(feed) {
    caller_.Put(test::ExampleLine(id_));
    while (next_ < feed.size() * number / kTerritories) Send(/*wait=*/false);
  }

  // An event that is late counts from when it was due, so a slow server cannot lighten its load.
  void Run(Clock::time_point first, Clock::time_point end) {
    for (Clock::time_point due = first; due < end; due += kTerritories * kSpacing) {
      std::this_thread::sleep_until(due);
      const bool last = next_ + 1 == feed_.size();
      sent_.push_back({due, {day_, Send(/*wait=*/last)}});
      if (!last) continue;
      caller_.Put(test::ExampleLine(id_), /*replace=*/true);
      next_ = 0;
      ++day_;
    }
  }

  // Waits for it.
  v1::Schedule FinishedSchedule() const {
    v1::GetScheduleRequest request;
    request.set_territory(id_);
    v1::Schedule schedule;
    if (!test::Eventually([&] {
          schedule = caller_.Call<v1::GetScheduleResponse>("GetSchedule", request).schedule();
          return schedule.event_sequence() == next_ && !schedule.summary().solving();
        })) {
      throw std::runtime_error(id_ + " has no schedule for its last event");
    }
    return schedule;
  }

  bool IsAllStoredIn(const test::Caller& server) const {
    v1::ListDaysRequest request;
    request.set_territory(id_);
    const auto response = server.Call<v1::ListDaysResponse>("ListDays", request);
    std::vector<std::uint64_t> stored;
    for (const v1::Day& day : response.days()) stored.push_back(day.events());
    std::vector<std::uint64_t> acknowledged(day_, feed_.size());
    acknowledged.push_back(next_);
    return stored == acknowledged;
  }

  const std::string& id() const { return id_; }
  const std::vector<Sent>& sent() const { return sent_; }

 private:
  std::uint32_t Send(bool wait) {
    v1::ReportEventRequest request;
    request.set_territory(id_);
    *request.mutable_event() = feed_[next_++];
    request.set_wait(wait);
    return caller_.Call<v1::ReportEventResponse>("ReportEvent", request).sequence();
  }

  std::string id_;
  test::Caller caller_;
  const Feed& feed_;
  size_t next_ = 0;
  std::uint32_t day_ = 0;
  std::vector<Sent> sent_;
};

struct ProcessUsage {
  double cpu_seconds = 0;  // With that of the workers that have ended.
  double megabytes = 0;
};

ProcessUsage UsageOf(pid_t pid) {
  std::ifstream stat(fmt::format("/proc/{}/stat", pid));
  const std::vector<std::string> fields(std::istream_iterator<std::string>(stat), {});
  double ticks = 0;
  for (const int field : {13, 14, 15, 16}) ticks += std::stod(fields.at(field));
  return {ticks / sysconf(_SC_CLK_TCK), std::stod(fields.at(23)) * getpagesize() / 1e6};
}

void PrintUsage(pid_t server, Clock::time_point start, std::chrono::seconds length) {
  PrintHeader({"After, s", "Server's memory, MB", "Server's CPU, cores", "The test's CPU, cores"});
  const std::chrono::duration<double> step = length / double{kMemorySamples};
  ProcessUsage before = UsageOf(server);
  double own_before = UsageOf(getpid()).cpu_seconds;
  for (int sample = 1; sample <= kMemorySamples; ++sample) {
    std::this_thread::sleep_until(start + sample * step);
    const ProcessUsage now = UsageOf(server);
    const double own = UsageOf(getpid()).cpu_seconds;
    PrintRow({Figure(sample * step.count()), Figure(now.megabytes),
              Figure((now.cpu_seconds - before.cpu_seconds) / step.count()),
              Figure((own - own_before) / step.count())});
    before = now;
    own_before = own;
  }
}

std::vector<Crowd::Subscriber> MakeSubscribers(const std::vector<std::unique_ptr<Ctc>>& ctcs) {
  std::vector<Crowd::Subscriber> subscribers;
  for (int i = 0; i < kSubscribers; ++i) {
    const int rank = i / kTerritories;
    const bool stalls = rank % kOneStalledIn == 0;
    subscribers.push_back({ctcs[i % kTerritories]->id(), stalls, stalls || rank == 1});
  }
  return subscribers;
}

// For each event, until the first schedule that covers it. False if one was never covered.
bool AddDelays(const Ctc& ctc, const Crowd::Subscriber& subscriber, std::vector<double>& delays) {
  auto arrival = subscriber.arrivals.begin();
  for (const Ctc::Sent& event : ctc.sent()) {
    arrival = std::find_if(arrival, subscriber.arrivals.end(), [&](const Crowd::Arrival& any) {
      return std::pair(any.day, any.event_sequence) >= event.day_and_sequence;
    });
    if (arrival == subscriber.arrivals.end()) return false;
    delays.push_back(Milliseconds(arrival->time - event.due));
  }
  return true;
}

std::chrono::seconds ParseLength(const std::vector<std::string>& words) {
  if (words.empty()) return std::chrono::minutes(5);
  if (words.size() != 2 || words[0] != "--for") throw std::runtime_error("write: load --for 30s");
  const std::chrono::seconds length(text::ParseDuration("--for", words[1]).seconds());
  if (length < std::chrono::seconds(1) || length > std::chrono::hours(1)) {
    throw std::runtime_error("--for takes from 1s to 1h");
  }
  return length;
}

}  // namespace

bool Load(const std::vector<std::string>& words) {
  const std::chrono::seconds length = ParseLength(words);
  // As in the server: it would take much of the clients' time.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  std::vector<Feed> feeds;
  for (int seed = 1; seed <= kFeeds; ++seed)
    feeds.push_back(SimulateFeed(test::PapersLine(), seed));

  const test::ScratchFolder folder;
  test::ServerProcess server({"--data-dir", folder.path()});
  // Only now, since the server must see to its own.
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  std::vector<std::future<std::unique_ptr<Ctc>>> opening;
  opening.reserve(kTerritories);
  for (int i = 0; i < kTerritories; ++i) {
    opening.push_back(std::async(std::launch::async, [&, i] {
      auto ctc = std::make_unique<Ctc>(server.address(), i, feeds[i % kFeeds]);
      ctc->FinishedSchedule();
      return ctc;
    }));
  }
  std::vector<std::unique_ptr<Ctc>> ctcs;
  ctcs.reserve(kTerritories);
  for (auto& ctc : opening) ctcs.push_back(ctc.get());
  Crowd crowd(server.address(), MakeSubscribers(ctcs));

  const Clock::time_point start = Clock::now();
  std::vector<std::future<void>> running;
  running.reserve(kTerritories);
  for (int i = 0; i < kTerritories; ++i) {
    running.push_back(std::async(std::launch::async,
                                 [&, i] { ctcs[i]->Run(start + i * kSpacing, start + length); }));
  }
  PrintUsage(server.pid(), start, length);
  for (auto& feed : running) feed.get();

  std::set<std::string> faults;
  std::map<std::string, std::pair<const Ctc*, std::string>> finals;
  size_t events = 0;
  crowd.Unstall();
  for (const auto& ctc : ctcs) {
    const v1::Schedule schedule = ctc->FinishedSchedule();
    finals[ctc->id()] = {ctc.get(), schedule.SerializeAsString()};
    events += ctc->sent().size();
    if (!crowd.Await(ctc->id(), schedule.revision())) faults.insert("a subscriber stayed behind");
  }
  std::vector<double> delays;
  for (const Crowd::Subscriber& subscriber : crowd.Disband()) {
    const auto& [ctc, schedule] = finals.at(subscriber.territory);
    if (!subscriber.fault.empty()) faults.insert("a subscriber failed: " + subscriber.fault);
    if (subscriber.merges && subscriber.schedule.SerializeAsString() != schedule) {
      faults.insert("a subscriber's copy differs from the schedule");
    }
    if (!subscriber.stalls && !AddDelays(*ctc, subscriber, delays)) {
      faults.insert("a subscriber never heard of an event");
    }
  }
  server.Kill();
  const test::ServerProcess restarted({"--data-dir", folder.path()});
  const test::Caller caller(restarted.address());
  for (const auto& ctc : ctcs) {
    if (!ctc->IsAllStoredIn(caller)) faults.insert("acknowledged events are not stored");
  }

  fmt::print("\n");
  PrintHeader({"Events", "Deliveries", "Median, ms", "99th percentile, ms", "Longest, ms", "Lost"});
  PrintRow({std::to_string(events), std::to_string(delays.size()), Figure(Percentile(delays, 50)),
            Figure(Percentile(delays, 99)), Figure(Percentile(delays, 100)),
            faults.empty() ? "nothing" : fmt::format("{}", fmt::join(faults, "; "))});
  return faults.empty();
}

}  // namespace meetpass::bench
