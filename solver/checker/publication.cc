#include "solver/checker/publication.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "solver/checker/wording.h"

namespace meetpass::checker {
namespace {

using rail::Seconds;
using rail::TrainIndex;

// Calls `visit` with each train that runs past the fork between its published route and its
// proposed one, unless its reports rule the published one out, and with the move at that fork.
template <typename Visitor>
void ForEachChoice(const Publication& published, const Facts& facts, const Trains& proposed,
                   const Visitor& visit) {
  for (TrainIndex train = 0; train < std::ssize(published.trains); ++train) {
    const rail::Route before = published.trains[train]->route;
    if (before == proposed[train]->route || facts.IsReportedOff(train, before)) continue;
    const int fork = CommonMovements(facts.timetable()->trains[train], before);
    if (fork < std::ssize(proposed[train]->tracks) &&
        fork < std::ssize(published.trains[train]->tracks)) {
      visit(train, fork);
    }
  }
}

std::string DescribeChange(const rail::Timetable& timetable, TrainIndex train, int fork) {
  return fmt::format("train {} changes its route after {}", timetable.trains[train].id,
                     NameOf(timetable.SegmentOf({train, fork - 1})));
}

using Span = std::pair<Seconds, Seconds>;

// A movement that was published for the window, and is still on its track.
struct Promise {
  TrainIndex train = 0;
  Span published;
  Span proposed;
};

bool IsTrackPinned(const Facts& facts, rail::Visit visit) {
  return std::ranges::any_of(facts.pins(), [&](const rail::Event* event) {
    const auto* pin = event->as<rail::TrackPin>();
    return pin != nullptr && pin->visit == visit;
  });
}

bool IsOrderPinned(const Facts& facts, TrainIndex a, TrainIndex b) {
  const auto names_both = [&](rail::Visit x, rail::Visit y) {
    return std::minmax(x.train, y.train) == std::minmax(a, b);
  };
  return std::ranges::any_of(facts.pins(), [&](const rail::Event* event) {
    if (const auto* pin = event->as<rail::OrderPin>()) return names_both(pin->first, pin->second);
    const auto* pin = event->as<rail::MeetPin>();
    return pin != nullptr && names_both(pin->one, pin->other);
  });
}

void CheckOrder(const Facts& facts, rail::SegmentIndex segment, const std::vector<Promise>& track,
                std::vector<std::string>& broken) {
  const rail::Timetable& timetable = *facts.timetable();
  for (const Promise& first : track) {
    for (const Promise& second : track) {
      if (first.published < second.published && second.proposed < first.proposed &&
          !IsOrderPinned(facts, first.train, second.train)) {
        broken.push_back(
            fmt::format("train {} goes before {} in {}, but the other order was committed",
                        timetable.trains[second.train].id, timetable.trains[first.train].id,
                        NameOf(timetable.segments[segment])));
      }
    }
  }
}

}  // namespace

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
    if (route > 0) common = std::min<int>(common, train.diversions[route - 1].fork);
  }
  return common;
}

std::vector<Breach> FindUnknownRoutes(const rail::Timetable& timetable, const Trains& trains) {
  std::vector<Breach> breaches;
  for (TrainIndex train = 0; train < std::ssize(trains); ++train) {
    const rail::Train& offered = timetable.trains[train];
    if (trains[train] &&
        (trains[train]->route < 0 || trains[train]->route > std::ssize(offered.diversions))) {
      breaches.push_back(
          {16, fmt::format("train {} takes a diversion that it is not offered", offered.id)});
    }
  }
  return breaches;
}

std::vector<std::string> FindLateRouteChanges(const Publication& published, const Facts& facts,
                                              const Trains& proposed) {
  std::vector<std::string> faults;
  ForEachChoice(published, facts, proposed, [&](TrainIndex train, int fork) {
    if (facts.HasHappened(train, *proposed[train], fork))
      faults.push_back(DescribeChange(*facts.timetable(), train, fork) + ", which it has left");
  });
  return faults;
}

std::vector<std::string> FindUncommittedRoutes(const Publication& published, const Facts& facts,
                                               const Trains& proposed, rail::Seconds window) {
  std::vector<std::string> faults;
  ForEachChoice(published, facts, proposed, [&](TrainIndex train, int fork) {
    if (facts.now() && published.trains[train]->times[fork] < *facts.now() + window)
      faults.push_back(DescribeChange(*facts.timetable(), train, fork) + ", but it was committed");
  });
  return faults;
}

std::vector<std::string> FindBrokenCommitments(const Publication& published, const Facts& facts,
                                               const Trains& proposed, Seconds window) {
  const auto now = facts.now();
  if (!now) return {};
  const rail::Timetable& timetable = *facts.timetable();
  std::vector<std::string> broken = FindUncommittedRoutes(published, facts, proposed, window);
  std::map<rail::Place, std::vector<Promise>> promises;
  for (TrainIndex train = 0; train < std::ssize(proposed); ++train) {
    const auto advised = published.RunOf(timetable, train);
    const rail::ScheduledTrain& was = *advised;
    const rail::ScheduledTrain& run = *proposed[train];
    const auto count = std::min(std::ssize(was.tracks), std::ssize(run.tracks));
    auto i = static_cast<int>(std::ranges::lower_bound(was.times, *now) - was.times.begin());
    for (; i < count && was.times[i] < *now + window; ++i) {
      if (facts.MayHaveHappened(train, run, i) ||
          std::ranges::binary_search(run.on_unknown_track, i))
        continue;
      const rail::Segment& segment = timetable.SegmentOf({train, i});
      if (run.tracks[i] == was.tracks[i]) {
        promises[timetable.HeldAt({timetable.MovementOf({train, i}).segment, run.tracks[i]})]
            .push_back({train, {was.times[i], was.times[i + 1]}, {run.times[i], run.times[i + 1]}});
      } else if (!IsTrackPinned(facts, {train, i})) {
        broken.push_back(fmt::format("train {} takes track {} in {}, but track {} was committed",
                                     timetable.trains[train].id, segment.tracks[run.tracks[i]].id,
                                     NameOf(segment), segment.tracks[was.tracks[i]].id));
      }
    }
  }
  for (const auto& [place, track] : promises) CheckOrder(facts, place.segment, track, broken);
  return broken;
}

}  // namespace meetpass::checker
