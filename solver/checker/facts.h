#pragma once

#include <optional>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// The checker's own reading of the events so far. The timetable must outlive it.
class Facts {
 public:
  explicit Facts(const rail::Timetable& timetable);

  void Add(const rail::Event& event);

  // Rule 7.
  std::optional<rail::Seconds> now() const { return latest_time_ ? latest_time_ : earliest_end_; }

  // Rule 3: the soonest that a movement which starts at `start` can end.
  rail::Seconds SoonestEnd(rail::TrainIndex train, rail::MovementIndex movement,
                           rail::Seconds start) const;

 private:
  struct Loss {
    rail::Seconds duration = 0;
    rail::Seconds until = 0;
  };

  const rail::Timetable& timetable_;
  std::vector<std::vector<Loss>> losses_;  // By train and movement; empty while undisturbed.
  std::optional<rail::Seconds> latest_time_;
  std::optional<rail::Seconds> earliest_end_;
};

}  // namespace meetpass::checker
