#include "solver/checker/publication.h"

#include <iterator>

namespace meetpass::checker {

const rail::ScheduledTrain& Publication::RunOf(const rail::Timetable& today,
                                               rail::TrainIndex train) const {
  static const rail::ScheduledTrain kNone;
  if (train >= std::ssize(trains)) return kNone;
  const rail::Train& timetabled = today.trains[train];
  return timetabled.extra && timetabled != timetable->trains[train] ? kNone : *trains[train];
}

}  // namespace meetpass::checker
