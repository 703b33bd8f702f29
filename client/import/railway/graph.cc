#include "client/import/railway/graph.h"

#include <fmt/format.h>

#include <queue>
#include <unordered_map>

#include "client/import/railway/limits.h"
#include "client/import/railway/stations.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {

void Graph::Join(Pair pair, double time) {
  neighbours_[pair.first][pair.second] = time;
  neighbours_[pair.second][pair.first] = time;
}

void Graph::Part(Pair pair) {
  neighbours_[pair.first].erase(pair.second);
  neighbours_[pair.second].erase(pair.first);
}

std::vector<Pair> Graph::Pairs() const {
  std::vector<Pair> pairs;
  for (StationIndex station = 0; station < std::ssize(neighbours_); ++station) {
    for (const auto& [other, time] : neighbours_[station]) {
      if (station < other) pairs.emplace_back(station, other);
    }
  }
  return pairs;
}

// Dijkstra's algorithm, backwards.
Path Graph::Quickest(StationIndex from, StationIndex to, double limit, const Usable& usable) const {
  using Reached = std::pair<double, StationIndex>;
  std::unordered_map<StationIndex, Reached> onward = {{to, {0, to}}};
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> open;
  open.emplace(0, to);
  while (!open.empty() && open.top().second != from) {
    const auto [time, station] = open.top();
    open.pop();
    if (time > onward[station].first) continue;
    for (const auto& [other, more] : neighbours_[station]) {
      if (time + more > limit || (usable && !usable(other, station))) continue;
      const auto [entry, fresh] = onward.try_emplace(other);
      if (!fresh && entry->second.first <= time + more) continue;
      entry->second = {time + more, station};
      open.emplace(time + more, other);
    }
  }
  if (open.empty()) return {};
  Path path = {from};
  while (path.back() != to) path.push_back(onward[path.back()].second);
  return path;
}

std::vector<Path> PathsOf(const Draft& draft, const Graph& graph) {
  std::map<Pair, Path> ways;
  std::vector<Path> paths;
  size_t movements = 0;
  for (const Trip& trip : draft.trips) {
    Path& path = paths.emplace_back(1, trip.calls.front().station);
    for (size_t i = 1; i < trip.calls.size(); ++i) {
      const Pair pair = PairOf(path.back(), trip.calls[i].station);
      Path& way = ways[pair];
      if (way.empty()) {
        way = graph.Joins(pair) ? Path{pair.first, pair.second}
                                : graph.Quickest(pair.first, pair.second);
      }
      if (way.empty()) {
        throw rail::InputError(
            fmt::format("train {} runs from {} to {}, but no sections join them", trip.id,
                        text::Quote(Label(draft.stations[path.back()])),
                        text::Quote(Label(draft.stations[trip.calls[i].station]))));
      }
      if (way.front() == path.back()) {
        path.insert(path.end(), way.begin() + 1, way.end());
      } else {
        path.insert(path.end(), way.rbegin() + 1, way.rend());
      }
    }
    CheckMovementCount(movements += 2 * path.size() - 1);
  }
  return paths;
}

}  // namespace meetpass::importing
