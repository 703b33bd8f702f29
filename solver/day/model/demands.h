#pragma once

#include <cstdint>
#include <vector>

#include "solver/day/past/past.h"

namespace meetpass::day {

// A place in ScheduledTrain::times.
struct Move {
  rail::TrainIndex train = 0;
  int index = 0;
};

// `second` comes at least `lag` after `first`.
struct Gap {
  Move first;
  Move second;
  rail::Seconds lag = 0;
};

// Something that a schedule should do, but that facts may rule out.
struct Demand {
  // Those that come later here are given up sooner.
  enum class Kind : std::uint8_t { kSequence, kPin, kClearance, kCommitment, kConnection };
  struct OnTrack {
    rail::Visit visit;
    rail::TrackIndex track = 0;
  };
  struct Deadline {
    Move move;
    rail::Seconds time = 0;
  };

  Kind kind = Kind::kPin;
  std::vector<Gap> gaps;
  std::optional<OnTrack> on_track;
  std::optional<Deadline> deadline;
  const rail::Event* pin = nullptr;
  const rail::PassengerConnection* connection = nullptr;
  bool lost = false;  // Known to be out of reach without any search.

  // The place of its connection in the timetable for which it was listed; negative if it has none.
  int ConnectionIn(const rail::Timetable& timetable) const {
    return connection != nullptr ? static_cast<int>(connection - timetable.connections.data()) : -1;
  }
};

// All that bear on what has not happened, or that the past has broken, the most binding first.
std::vector<Demand> ListDemands(const Evidence& evidence, const Past& past);

// The movements that a pin is about; none for another event.
std::vector<rail::Visit> VisitsOf(const rail::Event& pin);

// The movements that an override or a cancellation expects its trains to run.
std::vector<rail::Visit> WaypointsOf(const rail::Event& event);

// The latest that a connection's first train may arrive.
inline rail::Seconds LatestArrival(const rail::Timetable& timetable,
                                   const rail::PassengerConnection& connection) {
  return timetable.MovementOf(connection.to).end + connection.longest_wait - connection.transfer;
}

}  // namespace meetpass::day
