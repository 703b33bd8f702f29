#pragma once

#include <vector>

#include "solver/day/past/past.h"

namespace meetpass::day {

// A train as its own reports and the published schedule have it, before any other train is
// considered. Leaves `happened` to the caller.
Progress Outline(const Evidence& evidence, rail::TrainIndex train);

// The movements that are known to have started, and those that are presumed to start before
// `limit`, on one track or in one junction. Each list is in the order of their starts.
struct TrackUse {
  std::vector<rail::Visit> known;
  std::vector<rail::Visit> presumed;
};

// By the segment and the track that HeldBy gives.
std::vector<std::vector<TrackUse>> ListUse(const rail::Timetable& timetable,
                                           const std::vector<Progress>& trains,
                                           rail::Seconds limit);

// Makes presumed moves later until they keep the rules, with every order and track kept. No time
// is raised beyond `limit`, which is `now` or later: that is where the moves in a deadlock end up.
// Moves before `frozen` are left alone. A train's moves from its entry in `presumption_limits` on,
// and those that were never advised, are put at `now` or later.
void Push(const Evidence& evidence, std::span<const int> presumption_limits, rail::Seconds frozen,
          rail::Seconds limit, std::vector<Progress>& trains);

}  // namespace meetpass::day
