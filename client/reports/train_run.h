#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "meetpass/v1/schedule.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::client {

// A movement as scheduled, beside the same as timetabled. It points into the timetable.
struct RunMovement {
  const rail::Segment* segment = nullptr;
  std::string track;
  rail::Seconds start = 0;
  rail::Seconds end = 0;
  std::string timetabled_track;  // Empty where none is known.
  rail::Seconds timetabled_start = 0;
  rail::Seconds timetabled_end = 0;
  bool diverted = false;
  v1::Basis start_basis = v1::BASIS_UNSPECIFIED;
  v1::Basis end_basis = v1::BASIS_UNSPECIFIED;
  bool on_unknown_track = false;

  rail::Seconds delay() const { return std::max<rail::Seconds>(0, end - timetabled_end); }
  // How much delay it adds to that which the train brings along; negative where it makes some up.
  rail::Seconds lost() const {
    return delay() - std::max<rail::Seconds>(0, start - timetabled_start);
  }
  bool changes_track() const { return !timetabled_track.empty() && timetabled_track != track; }
};

struct TrainRun {
  std::string id;
  v1::TrainStatus status = v1::TRAIN_STATUS_UNSPECIFIED;
  bool extra = false;
  std::vector<RunMovement> movements;  // None if it is cancelled.
  // When its whole run was to end. Not known for an extra train.
  std::optional<rail::Seconds> timetabled_end;
  std::string diversion;  // Empty on its timetabled route.
  std::vector<std::string> missed_stops;
  rail::Seconds diversion_delay = 0;  // What counts in place of the delays of its legs.
};

// A schedule and a timetable are fetched one after the other, and the day may change in between.
class DayReplaced : public std::runtime_error {
 public:
  DayReplaced() : std::runtime_error("the timetable has just been replaced; try again") {}
};

// The schedule's trains, in its order. The timetable need not have the extra ones. Throws
// DayReplaced if the others are not its own.
std::vector<TrainRun> ToRuns(const rail::Timetable& timetable, const v1::Schedule& schedule);

// A clock time in a schedule, which a delay can push past the hours that input may have. Zero for
// a `now` that is not set.
rail::Seconds ScheduledTime(std::string_view text);

// "Conversano (b10)".
std::string Place(const rail::Segment& segment);

}  // namespace meetpass::client
