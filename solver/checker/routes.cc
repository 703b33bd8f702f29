#include "solver/checker/routes.h"

#include <fmt/format.h>

#include <iterator>

#include "solver/checker/wording.h"

namespace meetpass::checker {
namespace {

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

}  // namespace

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

}  // namespace meetpass::checker
