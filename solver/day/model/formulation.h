#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "solver/day/model/demands.h"
#include "solver/day/past/past.h"
#include "solver/engine/problem.h"
#include "solver/engine/solution.h"
#include "solver/rail/pools.h"
#include "solver/rail/routes.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"

namespace meetpass::day {

// The railway as a Problem. A train of n movements is a chain of n + 1 operations: operation i
// enters movement i, and so bears the cost of ending the one before. Pools and their resources
// are as in rail::Pools. After the trains come chains of settled operations, which stand for
// closures and for the clock times that links refer to. Not thread-safe.
class Formulation {
 public:
  // With no latest starts yet. No demand may be lost.
  Formulation(const rail::Situation& situation, const rail::Settings& settings, const Past& past,
              std::span<const Demand> demands);

  const engine::Problem& problem() const { return problem_; }
  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // The trains' courses, which need not be valid.
  engine::Plan TakePreferred() { return std::move(preferred_); }
  // Two demands put one movement on different tracks.
  bool contradictory() const { return contradictory_; }

  bool stranded(rail::TrainIndex train) const { return shapes_[train].cleared > 0; }
  // A track of a movement, or none, as its need's resource; and the reverse for a whole train.
  engine::Resource ResourceOf(rail::Visit visit, rail::TrackIndex track) const;
  std::vector<rail::TrackIndex> TracksOf(rail::TrainIndex train,
                                         std::span<const engine::Resource> resources) const;
  std::vector<rail::MovementIndex> OnUnknownTrack(rail::TrainIndex train) const;

  // What a train's diversion costs whenever it runs, and all of those. The problem leaves them out.
  engine::Cost DiversionCostOf(rail::TrainIndex index) const;
  engine::Cost DiversionCosts() const;

  // Lets no movement be later than this. False if that changes nothing.
  bool LimitDelay(std::optional<rail::Seconds> max_delay);

 private:
  struct Shape {
    rail::Reckoning reckoning;
    rail::Seconds cleared = 0;        // When a stranded train is presumed gone.
    std::vector<rail::Seconds> past;  // The moves that have happened, if the train has a report.
    // For each movement on an unknown track, the track that the schedule names in its place.
    std::map<rail::MovementIndex, rail::TrackIndex> beside;
  };

  void AddTrain(rail::TrainIndex index, const Progress& progress);
  void Write(rail::TrainIndex index, const rail::Situation& situation);
  // In place of the plain tariff of a movement's end, for a train that runs a diversion.
  int DivertedTariff(rail::Visit visit, int plain_tariff);
  engine::OperationId AddSettled(std::initializer_list<rail::Seconds> times,
                                 std::optional<engine::Need> need = {});
  void AddClause(std::initializer_list<engine::Link> links);
  // The movements in a segment that have not ended, and may start before `until`.
  std::vector<rail::Visit> VisitsBefore(rail::SegmentIndex segment, rail::Seconds until,
                                        const Past& past) const;
  void AddClosure(const rail::Closure& closure, const Past& past);
  void AddRestriction(const rail::SpeedRestriction& restriction, const rail::Situation& situation,
                      const Past& past);
  void AddDemand(const Demand& demand);
  engine::OperationId OperationOf(Move move) const {
    return problem_.trains[move.train].begin + move.index;
  }

  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Pools pools_;
  engine::Problem problem_;
  engine::Plan preferred_;
  bool ticks_ = false;
  bool contradictory_ = false;
  rail::Objective objective_;
  std::optional<rail::Seconds> max_delay_;
  rail::Seconds horizon_end_;
  std::vector<Shape> shapes_;
  std::vector<rail::TrainIndex> diverted_;
  std::set<rail::SegmentIndex> with_unknown_track_;
};

}  // namespace meetpass::day
