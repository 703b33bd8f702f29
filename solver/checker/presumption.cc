#include "solver/checker/presumption.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;
using rail::TrainIndex;

std::string DescribeMove(const Occupancy& occupancy, TrainIndex train, int move) {
  const rail::ScheduledTrain& run = *occupancy.trains()[train];
  const bool leaves = move == std::ssize(run.tracks);
  return fmt::format("train {} {} {} at {}", occupancy.timetable().trains[train].id,
                     leaves ? "leaves" : "enters",
                     NameOf(occupancy.timetable().SegmentOf({train, leaves ? move - 1 : move})),
                     FormatClockTime(run.times[move]));
}

// Whether the report of another train may show that this one has made the move. Where reports have
// holes, the other train may be on a track further along its way.
bool MayHaveMadeWay(const Facts& facts, const Occupancy& occupancy, TrainIndex train, int move) {
  if (!facts.HasReport(train)) return false;
  const rail::ScheduledTrain& run = *occupancy.trains()[train];
  for (rail::MovementIndex left = move - 1;
       left < std::ssize(run.tracks) && run.times[left] <= facts.now(); ++left) {
    const auto uses =
        occupancy.UsesOn(occupancy.timetable().MovementOf({train, left}).segment, run.tracks[left]);
    if (std::ranges::any_of(
            uses, [&](const Use& use) { return use.train != train && facts.HasReport(use.train); }))
      return true;
    if (!occupancy.timetable().reporting) break;
  }
  return false;
}

std::optional<std::string> FindHaste(const rail::ScheduledTrain& was, const Facts& facts,
                                     const Occupancy& proposed, TrainIndex train) {
  const auto& times = proposed.trains()[train]->times;
  for (int i = facts.MovesKnown(train); i < std::ssize(times) && times[i] < facts.now(); ++i) {
    const bool was_published = i < std::ssize(was.times);
    if (was_published && times[i] >= was.times[i]) continue;
    if (MayHaveMadeWay(facts, proposed, train, i)) continue;
    return fmt::format("{}, which is past, but that is not reported and was {}",
                       DescribeMove(proposed, train, i),
                       was_published ? "published for " + FormatClockTime(was.times[i])
                                     : std::string("never published"));
  }
  return std::nullopt;
}

std::optional<std::string> FindRewriting(const rail::ScheduledTrain& was,
                                         std::optional<rail::Seconds> then,
                                         const Occupancy& proposed, TrainIndex train) {
  const rail::ScheduledTrain& run = *proposed.trains()[train];
  for (int i = 0; i < std::ssize(was.times) && was.times[i] < then; ++i) {
    if (run.times[i] != was.times[i]) {
      return fmt::format("{}, but it did so at {}", DescribeMove(proposed, train, i),
                         FormatClockTime(was.times[i]));
    }
    if (i < std::ssize(was.tracks) && run.tracks[i] != was.tracks[i]) {
      const auto& tracks = proposed.timetable().SegmentOf({train, i}).tracks;
      return fmt::format("{} on track {}, but it did so on track {}",
                         DescribeMove(proposed, train, i), tracks[run.tracks[i]].id,
                         tracks[was.tracks[i]].id);
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> FindUnfoundedPresumptions(const Publication& published, const Facts& facts,
                                                   const Occupancy& proposed,
                                                   std::span<const TrainIndex> changed, bool open) {
  std::vector<std::string> faults;
  for (const TrainIndex train : changed) {
    const auto was = published.RunOf(proposed.timetable(), train);
    std::optional<std::string> fault;
    if (!open) fault = FindRewriting(*was, published.now, proposed, train);
    if (!fault) fault = FindHaste(*was, facts, proposed, train);
    if (fault) faults.push_back(*std::move(fault));
  }
  return faults;
}

std::vector<std::string> FindWrongBases(const Facts& facts, const Occupancy& proposed,
                                        std::span<const TrainIndex> trains) {
  std::vector<std::string> faults;
  for (const TrainIndex train : trains) {
    const rail::ScheduledTrain& run = *proposed.trains()[train];
    for (int move = 0; !run.bases.empty() && move < std::ssize(run.times); ++move) {
      std::pair<rail::Basis, const char*> due = {rail::Basis::kForecast, "a forecast"};
      if (facts.ReportedTime(train, move)) {
        due = {rail::Basis::kReported, "reported"};
      } else if (move < facts.MovesKnown(train) ||
                 (facts.is_timed() && run.times[move] < facts.now())) {
        due = {rail::Basis::kPresumed, "presumed"};
      }
      if (run.basis(move) == due.first) continue;
      faults.push_back(fmt::format("{}, which is {}, but is marked otherwise",
                                   DescribeMove(proposed, train, move), due.second));
      break;
    }
  }
  return faults;
}

}  // namespace meetpass::checker
