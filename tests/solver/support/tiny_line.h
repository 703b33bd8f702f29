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
  // "ab@2,1" has safety times of its own, for meeting and following.
  std::string_view segments;
  rail::Seconds meeting = 3 * rail::kMinute;
  rail::Seconds following = rail::kMinute;
  // "1 8:00 A/2 1 ab 10 B 0": the train's number, whose parity is its direction, and its run.
  // "1*3" has a weight of 3. In the run, "A/2|12" may use only tracks 1 and 2, "~ab" is run the
  // other way, and a length of "10-2" has a slack of 2.
  std::vector<std::string_view> trains;
  // "1 2 10": train 1 becomes train 2 in no less than 10 minutes.
  std::vector<std::string_view> turnarounds = {};
  // "1 2 B 3 10": from train 1 to train 2 in B takes 3 minutes, and the longest wait is 10.
  std::vector<std::string_view> connections = {};
  // "J ab B/2": its id, and its tracks.
  std::vector<std::string_view> junctions = {};
  // "1 A C 5 ad 10 D 0 dc 10": train 1 may go from A to C, at a cost of 5 minutes, by these legs.
  std::vector<std::string_view> diversions = {};
};

std::shared_ptr<const rail::Timetable> MakeTimetable(const TinyLine& line);

// "8:00 A/2 1 ab 10 B 30s": when the train starts, then each segment and how long it takes there,
// in minutes or seconds. With no "/track" it is on the only one, or else on rail::kAnyTrack.
rail::ScheduledTrain MakeRun(const rail::Timetable& timetable, std::string_view run);

// "8:05" or "8:05:30".
rail::Seconds At(std::string_view clock_time);

// Below, "B#2" is a train's second time in B, its legs included, and "B/1" names a track where the
// event has one.

// A train loses `duration` in a segment.
rail::Event Delay(const rail::Timetable& timetable, std::string_view train,
                  std::string_view segment, rail::Seconds duration);
// A train cannot leave a segment before a clock time.
rail::Event Stall(const rail::Timetable& timetable, std::string_view train,
                  std::string_view segment, std::string_view until);
rail::Event Entered(const rail::Timetable& timetable, std::string_view train,
                    std::string_view segment, std::string_view clock_time);
rail::Event Left(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view clock_time);
rail::Event Close(const rail::Timetable& timetable, std::string_view segment, std::string_view from,
                  std::string_view until);
rail::Event Slow(const rail::Timetable& timetable, std::string_view segment, std::string_view from,
                 std::string_view until, rail::Seconds extra);
// The whole train, or all after `last_segment`.
rail::Event Cancel(const rail::Timetable& timetable, std::string_view train,
                   std::string_view last_segment = {});
// Written as in TinyLine::trains.
rail::Event Extra(const rail::Timetable& timetable, std::string_view train);

// The dispatcher's hold.
rail::Event Hold(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view until);
rail::Event PinOrder(const rail::Timetable& timetable, std::string_view first,
                     std::string_view second, std::string_view segment);
rail::Event PinMeet(const rail::Timetable& timetable, std::string_view one, std::string_view other,
                    std::string_view segment);
rail::Event PinTrack(const rail::Timetable& timetable, std::string_view train,
                     std::string_view segment);

// The same event, observed at a clock time.
rail::Event Observed(std::string_view clock_time, rail::Event event);
// The same event with an id, or in the place of the event with that id.
rail::Event Named(std::string_view id, rail::Event event);
rail::Event Revising(std::string_view id, rail::Event event);
rail::Event Withdraw(std::string_view id);

}  // namespace meetpass::test
