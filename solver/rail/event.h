#pragma once

#include <optional>
#include <string>
#include <variant>

#include "solver/rail/timetable.h"

namespace meetpass::rail {

// A train needs longer than timetabled in one movement.
struct Disturbance {
  TrainIndex train = 0;
  MovementIndex movement = 0;
  Seconds duration = 0;  // Added to the movement's timetabled length.
  Seconds until = 0;     // The movement cannot end before this clock time.

  bool operator==(const Disturbance&) const = default;
};

// A movement started, or ended, at the event's time.
struct Position {
  Visit visit;
  bool left = false;
  TrackIndex track = kAnyTrack;  // Any track of the segment, allowed or not; or not reported.

  // Its place in ScheduledTrain::times.
  int move() const { return visit.movement + (left ? 1 : 0); }
  bool operator==(const Position&) const = default;
};

// A movement on the track ends by `from`, or starts at `until` or later. No safety time applies.
struct Closure {
  SegmentIndex segment = 0;
  TrackIndex track = kAnyTrack;  // Every track.
  Seconds from = 0;
  Seconds until = 0;  // Later than `from`.

  bool operator==(const Closure&) const = default;
};

// A movement in the segment ends by `from`, or starts at `until` or later, or is slow: it lasts at
// least `least`, and at least `extra` more than timetabled, and its disturbances on top of that.
struct SpeedRestriction {
  SegmentIndex segment = 0;
  Seconds from = 0;
  Seconds until = 0;  // Later than `from`.
  Seconds extra = 0;
  Seconds least = 0;

  bool operator==(const SpeedRestriction&) const = default;
};

// A train runs only its first movements, or none.
struct Cancellation {
  TrainIndex train = 0;
  int movements = 0;

  bool operator==(const Cancellation&) const = default;
};

struct ExtraTrain {
  Train train;  // Well formed, with `extra` set.

  bool operator==(const ExtraTrain&) const = default;
};

// The event that this one `replaces` no longer counts.
struct Withdrawal {
  bool operator==(const Withdrawal&) const = default;
};

// The movement does not end before `until`.
struct Hold {
  Visit visit;
  Seconds until = 0;

  bool operator==(const Hold&) const = default;
};

// Of two trains' movements in one segment, `second` starts no sooner than `first` ends.
struct OrderPin {
  Visit first;
  Visit second;

  bool operator==(const OrderPin&) const = default;
};

// Of two trains' movements in one segment, neither ends before the other starts.
struct MeetPin {
  Visit one;
  Visit other;

  bool operator==(const MeetPin&) const = default;
};

struct TrackPin {
  Visit visit;
  TrackIndex track = 0;  // One that the movement may use.

  bool operator==(const TrackPin&) const = default;
};

// Something that the CTC or the dispatcher reports, with its names looked up in the timetable.
struct Event {
  std::optional<Seconds> time;  // Always there for a position.
  std::variant<Disturbance, Position, Closure, SpeedRestriction, Cancellation, ExtraTrain,
               Withdrawal, Hold, OrderPin, MeetPin, TrackPin>
      kind;
  std::string id;  // Unique within the day, or empty.
  // The id of an earlier event, whose latest revision this one takes the place of. Always there for
  // a withdrawal.
  std::string replaces;

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&kind);
  }
  bool is_pin() const { return as<OrderPin>() || as<MeetPin>() || as<TrackPin>(); }
  bool is_override() const { return as<Hold>() || is_pin(); }
  bool operator==(const Event&) const = default;
};

// Code that picks out kinds of event asserts this number, so that a new kind cannot go unheeded.
inline constexpr int kEventKinds = std::variant_size_v<decltype(Event::kind)>;

}  // namespace meetpass::rail
