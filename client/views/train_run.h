#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::client {

// A movement as scheduled, beside the same as timetabled. It points into the timetable.
struct RunMovement {
  const rail::Segment* segment = nullptr;
  const rail::Movement* timetabled = nullptr;
  std::string track;
  rail::Seconds start = 0;
  rail::Seconds end = 0;

  rail::Seconds delay() const { return end - timetabled->end; }
  // How much longer than timetabled it lasts.
  rail::Seconds lost() const { return delay() - (start - timetabled->start); }
  // False where the timetable names no track.
  bool changes_track() const {
    return timetabled->track != rail::kAnyTrack && segment->tracks[timetabled->track].id != track;
  }
};

struct TrainRun {
  std::string id;
  std::vector<RunMovement> movements;  // Never empty.
};

// A schedule and a timetable are fetched one after the other, and the day may change in between.
class DayReplaced : public std::runtime_error {
 public:
  DayReplaced() : std::runtime_error("the timetable has just been replaced; try again") {}
};

// The schedule's trains, in its order. Throws DayReplaced if they are not the timetable's.
std::vector<TrainRun> ToRuns(const rail::Timetable& timetable, const v1::Schedule& schedule);

}  // namespace meetpass::client
