#include "solver/rail/situation.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "solver/rail/input_error.h"

namespace meetpass::rail {

Situation::Situation(std::shared_ptr<const Timetable> timetable)
    : timetable_(std::move(timetable)), hindrances_(timetable_->trains.size()) {}

void Situation::Check(const Event& event) const {
  const auto& disturbance = std::get<Disturbance>(event.kind);
  Seconds total = disturbance.duration;
  for (const Hindrance& earlier : hindrances_[disturbance.train]) total += earlier.duration;
  if (total > kMaxDisturbancePerTrain) {
    throw InputError(fmt::format("train {}: its disturbances would add up to {}; the limit is {}",
                                 timetable_->trains[disturbance.train].id, FormatDuration(total),
                                 FormatDuration(kMaxDisturbancePerTrain)));
  }
}

void Situation::Apply(const Event& event) {
  Check(event);
  const auto& disturbance = std::get<Disturbance>(event.kind);
  const auto& movements = timetable_->trains[disturbance.train].movements;
  hindrances_[disturbance.train].resize(movements.size());
  Hindrance& sum = hindrances_[disturbance.train][disturbance.movement];
  sum.duration += disturbance.duration;
  sum.until = std::max(sum.until, disturbance.until);

  const Seconds end = movements[disturbance.movement].end;
  first_disturbed_end_ = std::min(first_disturbed_end_.value_or(end), end);
  if (event.time) clock_ = std::max(clock_.value_or(*event.time), *event.time);
}

}  // namespace meetpass::rail
