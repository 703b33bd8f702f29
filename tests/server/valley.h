#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "solver/rail/clock_time.h"
#include "tests/server/requests.h"

// Three stations of two tracks, A, B and C, on a single track. Trains 2 and 1 start from A and C at
// 8:00 and meet in B from 8:11 to 8:13; so do 4 and 3, an hour later.
namespace meetpass::test {

// A train that starts from A if its number is even, and else from C.
inline v1::Train ValleyTrain(int number, const std::string& start) {
  std::vector<std::pair<const char*, int>> run = {
      {"A", 1}, {"ab", 10}, {"B", 2}, {"bc", 10}, {"C", 1}};
  if (number % 2 == 1) std::ranges::reverse(run);
  v1::Train train;
  train.set_id(std::to_string(number));
  train.set_direction(number % 2 == 0 ? v1::DIRECTION_EVEN : v1::DIRECTION_ODD);
  rail::Seconds time = rail::ParseClockTime(start).value_or(0);
  for (const auto& [segment, minutes] : run) {
    v1::Movement& movement = *train.add_movements();
    movement.set_segment(segment);
    movement.set_track(minutes == 10 || number % 2 == 0 ? "1" : "2");
    movement.set_start(rail::FormatClockTime(time));
    movement.set_end(rail::FormatClockTime(time += minutes * rail::kMinute));
  }
  return train;
}

inline v1::Timetable Valley(const std::string& date = "2026-03-02") {
  auto valley = FromJson<v1::Timetable>(R"({
    "territory": "valley", "timeZone": "Europe/Rome",
    "safety": {"meeting": "60s", "following": "60s"},
    "segments": [
      {"id": "A", "tracks": [{"id": "1"}, {"id": "2"}]},
      {"id": "ab", "kind": "SEGMENT_KIND_CONNECTION", "lengthMeters": 10000, "tracks": [{"id": "1"}]},
      {"id": "B", "tracks": [{"id": "1"}, {"id": "2"}]},
      {"id": "bc", "kind": "SEGMENT_KIND_CONNECTION", "tracks": [{"id": "1"}]},
      {"id": "C", "tracks": [{"id": "1"}, {"id": "2"}]}]})");
  valley.set_service_date(date);
  for (const int number : {1, 2, 3, 4}) {
    *valley.add_trains() = ValleyTrain(number, number < 3 ? "8:00" : "9:00");
  }
  return valley;
}

inline v1::Event Event(const std::string& json) { return FromJson<v1::Event>(json); }

inline v1::Event Extra(const std::string& id, const v1::Train& train,
                       const std::string& replaces = "") {
  v1::Event event;
  event.set_id(id);
  event.set_replaces(replaces);
  *event.mutable_extra_train() = train;
  return event;
}

inline v1::Event Entered(const std::string& train, const std::string& segment,
                         const std::string& time) {
  return Event(fmt::format(R"({{"id": "{0}-{1}", "time": "{2}", "position":
      {{"train": "{0}", "segment": "{1}", "kind": "POSITION_KIND_ENTERED"}}}})",
                           train, segment, time));
}

}  // namespace meetpass::test
