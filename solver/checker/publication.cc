#include "solver/checker/publication.h"

#include <algorithm>
#include <iterator>

namespace meetpass::checker {

std::shared_ptr<const rail::ScheduledTrain> Publication::RunOf(const rail::Timetable& today,
                                                               rail::TrainIndex train) const {
  const rail::Train& timetabled = today.trains[train];
  if (train >= std::ssize(trains) || (timetabled.extra && timetabled != timetable->trains[train]))
    return std::make_shared<rail::ScheduledTrain>();
  if (trains[train]->route == timetabled.route) return trains[train];
  auto run = std::make_shared<rail::ScheduledTrain>(*trains[train]);
  if (const int common = CommonMovements(timetabled, run->route);
      common < std::ssize(run->tracks)) {
    run->tracks.resize(common);
    run->times.resize(common + 1);
  }
  return run;
}

int CommonMovements(const rail::Train& train, rail::Route other) {
  auto common = static_cast<int>(train.movements.size());
  for (const rail::Route route : {train.route, other}) {
    if (route > 0) common = std::min(common, train.diversions[route - 1].fork);
  }
  return common;
}

}  // namespace meetpass::checker
