#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

// A terse way to write small railways. Text that cannot be read throws std::invalid_argument.
namespace meetpass::test {

struct TinyLine {
  // "A:2 ab B:eo-": a station's id starts with a capital, and tracks are numbered from 1. After the
  // colon stands their number, or a letter each: for even trains, odd trains or ("-") either.
  std::string_view segments;
  rail::Seconds meeting = 3 * rail::kMinute;
  rail::Seconds following = rail::kMinute;
  // "1 8:00 A/2 1 ab 10 B 0": the train's number, whose parity is its direction, and its run.
  std::vector<std::string_view> trains;
};

std::shared_ptr<const rail::Timetable> MakeTimetable(const TinyLine& line);

// "8:00 A/2 1 ab 10 B 30s": when the train starts, then each segment and how long it takes there,
// in minutes or seconds. With no "/track" it is on the only one, or else on rail::kAnyTrack.
rail::ScheduledTrain MakeRun(const rail::Timetable& timetable, std::string_view run);

// "8:05" or "8:05:30".
rail::Seconds At(std::string_view clock_time);

// A train loses `duration` in a segment.
rail::Event Delay(const rail::Timetable& timetable, std::string_view train,
                  std::string_view segment, rail::Seconds duration);
// A train cannot leave a segment before a clock time.
rail::Event Hold(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view until);
// The same event, observed at a clock time.
rail::Event Observed(std::string_view clock_time, rail::Event event);

}  // namespace meetpass::test
