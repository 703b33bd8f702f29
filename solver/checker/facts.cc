#include "solver/checker/facts.h"

#include <algorithm>
#include <variant>

namespace meetpass::checker {

Facts::Facts(const rail::Timetable& timetable)
    : timetable_(timetable), losses_(timetable.trains.size()) {}

void Facts::Add(const rail::Event& event) {
  const auto& disturbance = std::get<rail::Disturbance>(event.kind);
  const auto& movements = timetable_.trains[disturbance.train].movements;
  losses_[disturbance.train].resize(movements.size());
  Loss& loss = losses_[disturbance.train][disturbance.movement];
  loss.duration += disturbance.duration;
  loss.until = std::max(loss.until, disturbance.until);

  const rail::Seconds end = movements[disturbance.movement].end;
  if (!earliest_end_ || end < *earliest_end_) earliest_end_ = end;
  if (event.time > latest_time_) latest_time_ = event.time;
}

rail::Seconds Facts::SoonestEnd(rail::TrainIndex train, rail::MovementIndex movement,
                                rail::Seconds start) const {
  const rail::Movement& timetabled = timetable_.trains[train].movements[movement];
  const rail::Seconds undisturbed = start + timetabled.end - timetabled.start;
  if (losses_[train].empty()) return undisturbed;
  const Loss& loss = losses_[train][movement];
  return std::max(undisturbed + loss.duration, loss.until);
}

}  // namespace meetpass::checker
