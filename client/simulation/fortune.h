#pragma once

#include <cstdint>

#include "client/simulation/scenario.h"
#include "solver/rail/timetable.h"

namespace meetpass::simulation {

// No move is made more than this before its timetabled time.
inline constexpr rail::Seconds kMostEarly = 45;

// What chance has in store for one move of one train, whatever the advice.
struct Fortune {
  // What the CTC says of the delay when the train enters the movement that this move ends.
  enum class Notice : std::uint8_t {
    kNone,
    kDuration,
    kUntil,
    kEstimate,  // Says `estimate`, and later revises that, or withdraws it if there is no delay.
  };

  // Added to the timetabled length of the movement that it ends, or to the train's start.
  rail::Seconds delay = 0;
  Notice notice = Notice::kNone;
  rail::Seconds estimate = 0;
  rail::Seconds early = 0;
  bool other_track = false;
  rail::Seconds misreported = 0;  // Its report is first this much too early, and then revised.

  bool operator==(const Fortune&) const = default;
};

Fortune FortuneOf(const Scenario& scenario, const rail::Timetable& timetable,
                  rail::TrainIndex train, int move);

}  // namespace meetpass::simulation
