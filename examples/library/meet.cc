// Two trains are to meet at Birch. One is late, so the meet moves. With --cbc, CBC alone finds
// that.

#include <iostream>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "solver/rescheduler.h"

namespace {

namespace rail = meetpass::rail;

rail::Segment Station(const std::string& name) { return {.id = name, .tracks = {{"1"}, {"2"}}}; }

rail::Segment SingleTrack(const std::string& id) {
  return {.id = id, .kind = rail::SegmentKind::kConnection, .tracks = {{"1"}}};
}

// Two minutes in each station, and eight between them.
rail::Train Train(const std::string& id, rail::Direction direction, rail::Seconds start,
                  const std::vector<rail::SegmentIndex>& segments) {
  rail::Train train = {.id = id, .direction = direction};
  for (const rail::SegmentIndex segment : segments) {
    const rail::Seconds end = start + (segment % 2 == 0 ? 2 : 8) * rail::kMinute;
    train.movements.push_back({.segment = segment, .start = start, .end = end});
    start = end;
  }
  return train;
}

}  // namespace

int main(int argc, char** argv) {
  const rail::Seconds eight = 8 * rail::kHour;
  const rail::Timetable timetable = {
      .safety = {.meeting = 60, .following = 60},
      .segments = {Station("Alder"), SingleTrack("a-b"), Station("Birch"), SingleTrack("b-c"),
                   Station("Cedar"), SingleTrack("c-d"), Station("Dale")},
      .trains = {
          Train("1", rail::Direction::kOdd, eight, {6, 5, 4, 3, 2, 1, 0}),
          Train("2", rail::Direction::kEven, eight + 10 * rail::kMinute, {0, 1, 2, 3, 4, 5, 6})}};
  const bool cbc = argc > 1 && std::string_view(argv[1]) == "--cbc";
  meetpass::Rescheduler rescheduler(std::make_shared<rail::Timetable>(timetable),
                                    {.method = cbc ? rail::Method::kCbc : rail::Method::kAuto});

  rescheduler.Apply({.kind = rail::Disturbance{.train = 0, .duration = 18 * rail::kMinute}});
  const rail::Schedule schedule = rescheduler.Solve();
  for (const std::string& warning : schedule.summary.warnings) std::cerr << warning << '\n';
  for (const rail::Instruction& instruction : schedule.instructions) {
    std::cout << instruction.text << '\n';
  }
  return schedule.summary.proved_by ? 0 : 1;
}
