// `auto` against the paper's whole model, on the paper's disturbance and a day that grows.

#include <fmt/format.h>

#include <stdexcept>

#include "tests/bench/bench.h"

namespace meetpass::bench {

void Reference() {
  constexpr int kRepeats = 21;
  constexpr std::chrono::seconds kLimit(60);
  const test::Line line = test::PapersLine();
  const std::vector<v1::Event>& events = line.cases.front().events;

  PrintHeader({"Trains that start", "Trains", "Reference columns", "Reference rows",
               "`reference`, ms", "`auto`, ms", "Ratio"});
  for (const auto& [first, last] : {std::pair(7, 9), {7, 10}, {7, 11}, {0, 24}}) {
    const auto timetable = std::make_shared<rail::Timetable>(*line.timetable);
    std::erase_if(timetable->trains, [first = first, last = last](const rail::Train& train) {
      const rail::Seconds hour = train.movements.front().start / rail::kHour;
      return hour < first || hour >= last;
    });
    const rail::Summary slow =
        SolveAfresh(timetable, events, {.time_limit = kLimit, .method = rail::Method::kReference});
    std::vector<double> times;
    for (int i = 0; i < kRepeats; ++i) {
      const rail::Summary fast = SolveAfresh(timetable, events, {});
      if (!fast.proved_by ||
          (slow.proved_by && slow.figures.total_delay != fast.figures.total_delay)) {
        throw std::runtime_error("auto and reference disagree");
      }
      times.push_back(Milliseconds(fast.solve_time));
    }
    const double slow_time = Milliseconds(slow.proved_by ? slow.solve_time : kLimit);
    const double fast_time = Percentile(times, 50);
    PrintRow({first == 0 ? "all day" : fmt::format("{}:00 to {}:00", first, last),
              std::to_string(timetable->trains.size()), std::to_string(slow.effort.columns),
              std::to_string(slow.effort.rows),
              Figure(slow_time) + (slow.proved_by ? "" : " (timed out)"), Figure(fast_time),
              (slow.proved_by ? "" : "over ") + Figure(slow_time / fast_time)});
  }
}

}  // namespace meetpass::bench
