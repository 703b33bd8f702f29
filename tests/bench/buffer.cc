// What a buffer costs, and what it spares when a train that others wait for is delayed again.

#include <array>
#include <set>

#include "client/simulation/simulation.h"
#include "proto/translation/event.h"
#include "solver/rescheduler.h"
#include "tests/bench/bench.h"

namespace meetpass::bench {
namespace {

using rail::kMinute;

constexpr std::array<rail::Seconds, 3> kBuffers = {0, kMinute, 2 * kMinute};
constexpr std::array<rail::Seconds, 3> kSecondDelays = {30, kMinute, 3 * kMinute};
constexpr size_t kMostAwaited = 3;

// A day whose first disturbance has been solved.
struct Disturbed {
  Disturbed(const test::Line& line, const test::Case& item, rail::Seconds buffer)
      : rescheduler(line.timetable, {.time_limit = std::chrono::seconds(1), .buffer = buffer}) {
    for (const v1::Event& event : item.events) {
      rescheduler.Apply(translation::ToEvent(event, *line.timetable));
    }
    schedule = rescheduler.Solve();
  }

  Rescheduler rescheduler;
  rail::Schedule schedule;
};

// The first few movements that other trains are held for where there is no buffer. One that is
// timetabled to end before `now` is left out, since a disturbance of it would set the clock back.
std::set<rail::Visit> Awaited(const rail::Schedule& schedule) {
  using enum rail::Instruction::Reason;
  std::set<rail::Visit> visits;
  for (const rail::Instruction& hold : schedule.instructions) {
    const bool for_a_track =
        hold.reason == kMeet || hold.reason == kFollow || hold.reason == kLetPass;
    if (hold.kind == rail::Instruction::Kind::kHold && for_a_track && hold.other &&
        schedule.timetable->MovementOf(*hold.other).end >= schedule.now &&
        visits.size() < kMostAwaited) {
      visits.insert(*hold.other);
    }
  }
  return visits;
}

struct BufferSums {
  double trials = 0;
  double untouched = 0;  // Trials in which no other train's times change.
  double retimed = 0;
  double reordered = 0;
  double first_hours = 0;
  double second_hours = 0;

  void Add(const rail::Schedule& first, const rail::Schedule& second, rail::TrainIndex delayed) {
    int others = 0;
    for (rail::TrainIndex train = 0; train < std::ssize(first.trains); ++train) {
      if (train != delayed && first.trains[train]->times != second.trains[train]->times) ++others;
    }
    ++trials;
    untouched += others == 0 ? 1 : 0;
    retimed += others;
    reordered += simulation::CountOrderChanges(first, second);
    first_hours += static_cast<double>(first.summary.figures.total_delay) / rail::kHour;
    second_hours += static_cast<double>(second.summary.figures.total_delay) / rail::kHour;
  }
};

}  // namespace

void Buffer() {
  PrintHeader({"Line", "Second delay", "Buffer", "Trials", "No other train moves",
               "Other trains retimed", "Changes of order", "Total delay before", "After"});
  for (const test::Line& line : Lines()) {
    std::array<std::array<BufferSums, kBuffers.size()>, kSecondDelays.size()> all;
    for (const test::Case& item : line.cases) {
      if (item.objective != rail::Objective::kTotalDelay || !item.optimum) continue;
      for (const rail::Visit visit : Awaited(Disturbed(line, item, 0).schedule)) {
        for (size_t i = 0; i < kSecondDelays.size(); ++i) {
          for (size_t j = 0; j < kBuffers.size(); ++j) {
            Disturbed day(line, item, kBuffers[j]);
            day.rescheduler.Apply(
                {.kind = rail::Disturbance{visit.train, visit.movement, kSecondDelays[i]}});
            all[i][j].Add(day.schedule, day.rescheduler.Solve(), visit.train);
          }
        }
      }
    }
    for (size_t i = 0; i < kSecondDelays.size(); ++i) {
      for (size_t j = 0; j < kBuffers.size(); ++j) {
        const BufferSums& sums = all[i][j];
        const auto mean = [&](double sum) { return Figure(sum / sums.trials); };
        PrintRow({line.timetable->territory, rail::FormatDuration(kSecondDelays[i]),
                  j == 0 ? "none" : rail::FormatDuration(kBuffers[j]),
                  std::to_string(static_cast<int>(sums.trials)), mean(100 * sums.untouched) + "%",
                  mean(sums.retimed), mean(sums.reordered), mean(sums.first_hours) + " h",
                  mean(sums.second_hours) + " h"});
      }
    }
  }
}

}  // namespace meetpass::bench
