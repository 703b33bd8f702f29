#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::rail {

inline constexpr Seconds kMaxDisturbancePerTrain = 48 * kHour;

// What a day's events add up to: a fold over the log. Not thread-safe.
class Situation {
 public:
  // All the disturbances on one movement.
  struct Hindrance {
    Seconds duration = 0;
    Seconds until = 0;
  };

  explicit Situation(std::shared_ptr<const Timetable> timetable);

  // Throws InputError if the event, though sound in itself, cannot follow those applied so far.
  void Check(const Event& event) const;
  // Checks the event first, and changes nothing if that fails.
  void Apply(const Event& event);

  // The latest time of any event; failing that, the earliest timetabled end of a disturbed
  // movement; failing that, nothing.
  std::optional<Seconds> now() const { return clock_ ? clock_ : first_disturbed_end_; }
  Hindrance hindrance(TrainIndex train, MovementIndex movement) const {
    return hindrances_[train].empty() ? Hindrance{} : hindrances_[train][movement];
  }

 private:
  std::shared_ptr<const Timetable> timetable_;
  std::vector<std::vector<Hindrance>> hindrances_;  // Empty for an undisturbed train.
  std::optional<Seconds> clock_;
  std::optional<Seconds> first_disturbed_end_;
};

}  // namespace meetpass::rail
