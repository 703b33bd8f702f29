// Whether events get dearer as the log grows, on the real server with a data folder.
//
// The service day is the example line's, eight times over, and so is one simulated feed. The same
// events can then be timed at its start and at its end. Fewer trains are left at the end, so they
// are also timed there on a server that has had no earlier event.

#include <fmt/format.h>

#include <numeric>
#include <span>
#include <stdexcept>

#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "proto/translation/train.h"
#include "tests/bench/bench.h"
#include "tests/client/simulation/audited_day.h"
#include "tests/support/caller.h"
#include "tests/support/server_process.h"

namespace meetpass::bench {
namespace {

constexpr int kRounds = 8;
constexpr rail::Seconds kRound = 24 * rail::kHour;
constexpr size_t kLeastEvents = 5000;

v1::Timetable Repeat(const test::Line& line) {
  v1::Timetable message = line.message;
  for (int round = 1; round < kRounds; ++round) {
    for (rail::Train train : line.timetable->trains) {
      train.id += fmt::format("/{}", round);
      for (rail::Movement& movement : train.movements) {
        movement.start += round * kRound;
        movement.end += round * kRound;
      }
      *message.add_trains() = translation::ToMessage(*line.timetable, train);
    }
  }
  return message;
}

// A position, a disturbance or a withdrawal, for the same train in a later round.
rail::Event InRound(rail::Event event, int round, int trains) {
  *event.time += round * kRound;
  event.id += fmt::format("/{}", round);
  if (!event.replaces.empty()) event.replaces += fmt::format("/{}", round);
  if (auto* position = std::get_if<rail::Position>(&event.kind)) {
    position->visit.train += round * trains;
  } else if (auto* disturbance = std::get_if<rail::Disturbance>(&event.kind)) {
    disturbance->train += round * trains;
    if (disturbance->until > 0) disturbance->until += round * kRound;
  }
  return event;
}

class Day {
 public:
  explicit Day(const v1::Timetable& timetable)
      : server_({"--data-dir", folder_.path()}), caller_(server_.address()) {
    caller_.Put(timetable);
  }

  // For each event, from sending it until a subscriber has read the finished schedule.
  std::vector<double> Send(std::span<const v1::Event> events) {
    std::vector<double> times;
    std::unique_ptr<test::Stream> stream;
    for (const v1::Event& event : events) {
      if (times.size() % kEventsPerStream == 0) {
        stream = caller_.Watch();
        stream->ReadBytes();
      }
      times.push_back(MillisecondsOf([&] {
        const std::uint64_t sequence = caller_.Report(event, /*wait=*/false).sequence();
        while (const auto update = stream->Read<v1::WatchScheduleResponse>()) {
          const v1::Schedule& schedule = update->schedule();
          if (schedule.event_sequence() >= sequence && !schedule.summary().solving()) return;
        }
        throw std::runtime_error("the subscription ended");
      }));
    }
    return times;
  }

 private:
  static constexpr size_t kEventsPerStream = 100;  // A test's call has a deadline.

  test::ScratchFolder folder_;
  test::ServerProcess server_;
  test::Caller caller_;
};

}  // namespace

void LongDay() {
  const test::Line line = test::PapersLine();
  const v1::Timetable message = Repeat(line);
  const rail::Timetable timetable = translation::ToTimetable(message);
  const std::vector<rail::Event> once =
      test::RunAuditedDay(line.timetable, {.rates = {.incidents = 0, .duplicates = 0}}, {}).feed;
  if (kRounds * once.size() < kLeastEvents)
    throw std::runtime_error("the simulated day ended early");
  std::vector<v1::Event> feed;
  for (int round = 0; round < kRounds; ++round) {
    for (const rail::Event& event : once) {
      feed.push_back(
          translation::ToMessage(timetable, InRound(event, round, line.message.trains_size())));
    }
  }

  const std::vector<double> whole = Day(message).Send(feed);
  const std::vector<double> first(whole.begin(), whole.begin() + std::ssize(once));
  const auto mean = [](const std::vector<double>& times) {
    return std::reduce(times.begin(), times.end()) / static_cast<double>(times.size());
  };
  PrintHeader({"Events", "Median, ms", "90th percentile, ms", "Mean, ms", "Ratio of medians",
               "Ratio of means"});
  const auto print = [&](size_t end, const char* note, const std::vector<double>& times) {
    PrintRow({fmt::format("{} to {}{}", end - once.size() + 1, end, note),
              Figure(Percentile(times, 50)), Figure(Percentile(times, 90)), Figure(mean(times)),
              Figure(Percentile(times, 50) / Percentile(first, 50)),
              Figure(mean(times) / mean(first))});
  };
  print(once.size(), "", first);
  print(feed.size(), "", {whole.end() - std::ssize(once), whole.end()});
  print(feed.size(), ", without the earlier ones",
        Day(message).Send(std::span(feed).last(once.size())));
}

}  // namespace meetpass::bench
