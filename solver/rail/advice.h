#pragma once

// What a schedule tells the dispatcher besides times. advice.proto describes the fields.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::rail {

struct Instruction {
  enum class Kind : std::uint8_t { kHold, kChangeTrack, kOvertake, kStartLate, kDivert };
  enum class Reason : std::uint8_t {
    kNone,
    kMeet,
    kFollow,
    kLetPass,
    kConnection,
    kTurnaround,
    kClosure,
    kRestriction,
    kOverride,
    kJunction,
  };

  Kind kind = Kind::kHold;
  Visit visit;
  Seconds time = 0;
  Seconds wait = 0;
  Reason reason = Reason::kNone;
  // For a hold to meet, follow or let pass, the other train's movement in the segment that this
  // train waits to enter.
  std::optional<Visit> other;
  std::optional<SegmentIndex> timetabled_meet;
  TrackIndex track = kAnyTrack;
  std::string cause_event;
  std::string text;

  bool operator==(const Instruction&) const = default;
};

struct Alert {
  enum class Kind : std::uint8_t {
    kDeadlock,             // The stranded trains.
    kConnectionDropped,    // Its `from` and its `to`.
    kOverrideNotMet,       // The override's trains; its event first.
    kClosedTrackOccupied,  // One train, and the closure.
    kCommitmentBroken,
    kNoRollingStock,  // The turnaround's `from` and its `to`.
    kOverdue,
    kUnknownLoop,     // The train on the unknown track, and the one that it crosses.
    kReportSetAside,  // One train, and the report.
  };

  Kind kind = Kind::kDeadlock;
  std::vector<TrainIndex> trains;
  std::vector<std::string> events;
  std::string text;

  bool operator==(const Alert&) const = default;
};

struct Proposal {
  Cancellation cancellation;  // Numbered by the schedule's timetable, as an instruction is.
  Seconds delay = 0;
  Seconds saved = 0;
  Seconds saved_for_others = 0;
  std::string text;
};

}  // namespace meetpass::rail
