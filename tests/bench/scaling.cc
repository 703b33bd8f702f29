// The same disturbances on a railway with ten times the trains.

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <thread>

#include "proto/translation/event.h"
#include "solver/rescheduler.h"
#include "tests/bench/bench.h"

namespace meetpass::bench {
namespace {

constexpr int kCopies = 10;
constexpr int kRepeats = 5;

// Further copies of the trains: on lines of their own, or on the same line on the days after.
std::shared_ptr<const rail::Timetable> Multiplied(const rail::Timetable& one, bool own_lines) {
  auto many = std::make_shared<rail::Timetable>(one);
  for (int copy = 1; copy < kCopies; ++copy) {
    const auto first_segment = static_cast<int>(own_lines ? many->segments.size() : 0);
    const rail::Seconds later = own_lines ? 0 : 24 * rail::kHour * copy;
    for (rail::Segment segment : own_lines ? one.segments : std::vector<rail::Segment>()) {
      segment.id += fmt::format("/{}", copy);
      many->segments.push_back(std::move(segment));
    }
    for (rail::Train train : one.trains) {
      train.id += fmt::format("/{}", copy);
      for (rail::Movement& movement : train.movements) {
        movement.segment += first_segment;
        movement.start += later;
        movement.end += later;
      }
      many->trains.push_back(std::move(train));
    }
  }
  return many;
}

double HeapInUse() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

struct Usage {
  double milliseconds = 0;
  double kilobytes = 0;
};

// The medians over the total-delay cases.
Usage Measure(const test::Line& line, const std::shared_ptr<const rail::Timetable>& timetable) {
  std::vector<double> times;
  std::vector<double> sizes;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    for (const test::Case& item : line.cases) {
      if (item.objective != rail::Objective::kTotalDelay || !item.optimum) continue;
      std::unique_ptr<Rescheduler> rescheduler;
      const auto disturb = [&] {
        for (const auto& event : item.events)
          rescheduler->Apply(translation::ToEvent(event, *timetable));
        rescheduler->Solve();
      };
      times.push_back(0);
      // The allocator counts a thread's cache of free blocks as in use until the thread ends.
      std::thread([&] {
        rescheduler = std::make_unique<Rescheduler>(timetable);
        rescheduler->Solve();
        times.back() = MillisecondsOf(disturb);
      }).join();
      const double with = HeapInUse();
      std::thread([&] { rescheduler.reset(); }).join();
      sizes.push_back((with - HeapInUse()) / 1e3);
    }
  }
  return {Percentile(times, 50), Percentile(sizes, 50)};
}

}  // namespace

void Scaling() {
  const test::Line line = test::PapersLine();
  PrintHeader({"Railway", "Trains", "Warm re-solve, ms", "Ratio", "Solver's memory, kB", "Ratio"});
  const Usage one = Measure(line, line.timetable);
  const auto print = [&](const char* name, const rail::Timetable& timetable, Usage usage) {
    PrintRow({name, std::to_string(timetable.trains.size()), Figure(usage.milliseconds),
              Figure(usage.milliseconds / one.milliseconds), Figure(usage.kilobytes),
              Figure(usage.kilobytes / one.kilobytes)});
  };
  print("The paper's line", *line.timetable, one);
  for (const bool own_lines : {true, false}) {
    const auto many = Multiplied(*line.timetable, own_lines);
    print(own_lines ? "Ten such lines" : "Ten such days in a row", *many, Measure(line, many));
  }
}

}  // namespace meetpass::bench
