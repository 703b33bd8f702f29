#pragma once

#include <optional>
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

// Something that the CTC or the dispatcher reports, with its names looked up in the timetable.
struct Event {
  std::optional<Seconds> time;
  std::variant<Disturbance> kind;

  bool operator==(const Event&) const = default;
};

}  // namespace meetpass::rail
