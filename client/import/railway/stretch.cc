#include "client/import/railway/stretch.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "client/import/railway/courses.h"
#include "client/import/railway/graph.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/running_times.h"
#include "client/import/railway/stations.h"
#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

// The way that most trains take from the one to the other, or else the quickest.
Path LineBetween(const Draft& draft, const Graph& graph, StationIndex from, StationIndex to) {
  std::map<Path, int> trains;
  for (const Path& path : PathsOf(draft, graph)) {
    const auto one = std::ranges::find(path, from);
    const auto other = std::ranges::find(path, to);
    if (one == path.end() || other == path.end()) continue;
    Path way(std::min(one, other), std::max(one, other) + 1);
    if (other < one) std::ranges::reverse(way);
    ++trains[way];
  }
  if (trains.empty()) return graph.Quickest(from, to);
  return std::ranges::max_element(trains, {}, [](const auto& way) { return way.second; })->first;
}

// With a call for every station passed, so that none is lost.
std::vector<Call> LongestPart(const Trip& trip, const Course& course, const std::set<Pair>& line) {
  // Every other step is a station, since an outline has no blocks.
  size_t first = 0;
  size_t last = 0;
  for (size_t begin = 0, end = 2; end < course.steps.size(); end += 2) {
    if (!line.contains(PairOf(course.steps[end - 2].segment, course.steps[end].segment)))
      begin = end;
    if (end - begin > last - first) std::tie(first, last) = std::pair(begin, end);
  }
  std::vector<Call> calls;
  for (size_t i = first; i <= last && first < last; i += 2) {
    const Step& step = course.steps[i];
    Call& call = calls.emplace_back(step.call == kNoCall ? Call{.station = step.segment}
                                                         : trip.calls[step.call]);
    if (i != first && i != last) continue;
    call.arrival = course.moves[i].time;
    call.departure = course.moves[i + 1].time;
  }
  return calls;
}

// In the order of their first calls, and without those that have none.
void RenumberStations(Draft& draft) {
  constexpr StationIndex kUnused = -1;
  std::vector<StationIndex> indices(draft.stations.size(), kUnused);
  std::vector<Station> stations;
  for (Trip& trip : draft.trips) {
    for (Call& call : trip.calls) {
      StationIndex& index = indices[call.station];
      if (index == kUnused) {
        index = static_cast<StationIndex>(stations.size());
        stations.push_back(std::move(draft.stations[call.station]));
      }
      call.station = index;
    }
  }
  draft.stations = std::move(stations);
}

}  // namespace

Draft Stretch(Draft draft, StationIndex from, StationIndex to) {
  const std::string ends = fmt::format("{} and {}", messages::Quote(Label(draft.stations[from])),
                                       messages::Quote(Label(draft.stations[to])));
  if (from == to) throw rail::InputError(ends + " are the same station");
  std::vector<std::string> unsaid;  // What is guessed of the whole network is beside the point.
  Railway railway = Outline(draft, unsaid);
  Measure(draft, railway);
  const Path way = LineBetween(draft, GraphOf(railway), from, to);
  if (way.empty()) throw rail::InputError("no line of these trains joins " + ends);
  std::set<Pair> line;
  for (size_t i = 1; i < way.size(); ++i) line.insert(PairOf(way[i - 1], way[i]));

  const Courses courses = LayOut(draft, railway);
  for (size_t trip = 0; trip < draft.trips.size(); ++trip) {
    draft.trips[trip].calls = LongestPart(draft.trips[trip], courses.of_trips[trip], line);
  }
  const size_t others =
      std::erase_if(draft.trips, [](const Trip& trip) { return trip.calls.empty(); });
  if (draft.trips.empty()) throw rail::InputError("no train runs between " + ends);
  draft.notes.push_back(fmt::format("Only the line between {} is kept, which {} of {} trains use.",
                                    ends, draft.trips.size(), draft.trips.size() + others));
  draft.other_patterns.clear();
  RenumberStations(draft);
  return draft;
}

}  // namespace meetpass::importing
