#include "solver/checker/publication.h"

#include <algorithm>
#include <iterator>

namespace meetpass::checker {

const rail::ScheduledTrain& Publication::RunOf(const rail::Timetable& today,
                                               rail::TrainIndex train) const {
  static const rail::ScheduledTrain kNone;
  if (train >= std::ssize(trains)) return kNone;
  const auto same_place = [](const rail::Movement& a, const rail::Movement& b) {
    return a.segment == b.segment && a.allowed == b.allowed && a.reversed == b.reversed;
  };
  const rail::Train& then = timetable->trains[train];
  const rail::Train& revised = today.trains[train];
  const bool same_route =
      !revised.extra || (then.direction == revised.direction &&
                         std::ranges::equal(then.movements, revised.movements, same_place));
  return same_route ? *trains[train] : kNone;
}

}  // namespace meetpass::checker
