#include "solver/live/crossing.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "solver/live/running.h"

namespace meetpass::live {
namespace {

using rail::Seconds;
using rail::Visit;

struct Passage {
  Visit visit;
  Seconds start = 0;
  Seconds end = 0;
};

// The movements that a train has not ended, as it would run them from its last move if it were
// alone.
std::vector<Passage> RunAlone(const rail::Situation& situation, rail::TrainIndex train,
                              const Progress& progress) {
  std::vector<Passage> passages;
  Seconds time = progress.course.at(progress.happened - 1);
  for (Visit visit = {train, progress.happened - 1}; progress.Runs(visit.movement);
       ++visit.movement) {
    passages.push_back({visit, time, SoonestEnd(situation, visit, time)});
    time = passages.back().end;
  }
  return passages;
}

}  // namespace

std::optional<Visit> ChooseCrossing(const rail::Situation& situation, const Past& past,
                                    std::span<const rail::TrainIndex> blocked) {
  const rail::Timetable& timetable = *situation.timetable();
  std::vector<Passage> passages;
  for (const rail::TrainIndex train : blocked) {
    if (past.trains[train].course.stranded) continue;
    for (const Passage& passage : RunAlone(situation, train, past.trains[train])) {
      if (timetable.SegmentOf(passage.visit).tracks_assumed &&
          MayHaveUnknownTrack(timetable, timetable.MovementOf(passage.visit).segment)) {
        passages.push_back(passage);
      }
    }
  }
  const auto has_own_track = [&](Visit visit) {
    return past.trains[visit.train].course.IsOnUnknownTrack(visit.movement);
  };
  // On the open line, how long the wait is, and whether the one to be moved is the first there.
  std::optional<std::tuple<bool, Seconds, bool, Visit>> best;
  for (const Passage& one : passages) {
    const rail::Segment& segment = timetable.SegmentOf(one.visit);
    if (past.trains[one.visit.train].Started(one.visit.movement) || has_own_track(one.visit) ||
        situation.news(one.visit.train).moves_known == 0) {
      continue;
    }
    for (const Passage& other : passages) {
      if (&timetable.SegmentOf(other.visit) != &segment || other.visit.train == one.visit.train ||
          SameWay(timetable, one.visit, other.visit) || has_own_track(other.visit)) {
        continue;
      }
      const std::tuple rank(segment.kind != rail::SegmentKind::kStation,
                            std::max(one.start - other.end, other.start - one.end),
                            one.start < other.start, one.visit);
      if (!best || rank < *best) best = rank;
    }
  }
  return best ? std::optional(std::get<Visit>(*best)) : std::nullopt;
}

}  // namespace meetpass::live
