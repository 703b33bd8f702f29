#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>

#include "solver/day/model/optimisation.h"
#include "solver/day/model/preparation.h"
#include "solver/day/past/past.h"
#include "solver/rail/schedule.h"
#include "solver/rail/situation.h"

namespace meetpass::day {

// Finds the schedule that follows the published one. After plain disturbances the work follows the
// disturbance; after any other news the day is formulated afresh. Its schedules have trains, a
// summary and alerts, and are not checked. Not thread-safe.
class Planner {
 public:
  using Listener = std::function<void(rail::Schedule)>;

  bool has_published() const { return instance_ || !resumed_.trains.empty(); }

  // Must hear of each event that the situation takes after the first schedule.
  void Note(const rail::Event& event, const rail::Event* replaced);
  // In place of Note, where anything may have changed.
  void Stir();
  // The events noted since bear out the published schedule, which stays.
  void Confirm(const rail::Situation& situation);
  // Takes a valid schedule of the situation as the published one.
  void Resume(const rail::Situation& situation, const rail::Schedule& schedule);

  // The result becomes the published schedule.
  rail::Schedule Solve(const rail::Situation& situation, const rail::Settings& settings,
                       Budget& budget, const Listener& on_progress);
  // What Solve would give in another situation. Nothing changes.
  rail::Schedule Try(const rail::Situation& situation, const rail::Settings& settings,
                     Budget budget) const;
  void WriteReferenceLp(const rail::Situation& situation, const rail::Settings& settings,
                        std::ostream& out) const;

  Published published() const;
  // Whether the train is overdue, or was and has had no report since.
  bool IsOverdue(rail::TrainIndex train) const { return overdue_.contains(train); }
  // Whether the clock has changed which movements count.
  bool HorizonMoves(const rail::Situation& situation, const rail::Settings& settings) const;

 private:
  struct Outcome {
    std::unique_ptr<Instance> instance;
    rail::Schedule schedule;
    std::map<rail::TrainIndex, int> overdue;
  };

  Outcome SolveAfresh(const rail::Situation& situation, rail::Settings settings, bool reopens_past,
                      Budget& budget, const Listener& on_progress) const;

  std::unique_ptr<Instance> instance_;  // Holds the published schedule, unless `resumed_` does.
  Published resumed_;
  std::optional<rail::Seconds> now_;
  std::optional<rail::Seconds> buffer_;      // The setting under which it was published, if known.
  std::map<rail::TrainIndex, int> overdue_;  // With how many of its moves were known then.
  bool updatable_ = false;                   // The instance can take all the news so far.
  bool reopens_past_ = false;
};

}  // namespace meetpass::day
