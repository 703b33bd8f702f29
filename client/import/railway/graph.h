#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "client/import/draft.h"

namespace meetpass::importing {

// Two stations, the lower index first.
using Pair = std::pair<StationIndex, StationIndex>;
inline Pair PairOf(StationIndex a, StationIndex b) { return std::minmax(a, b); }

// Stations in the order in which a train passes them.
using Path = std::vector<StationIndex>;

// Which stations are neighbours, and the running time between them in seconds.
class Graph {
 public:
  using Usable = std::function<bool(StationIndex from, StationIndex to)>;

  explicit Graph(size_t stations) : neighbours_(stations) {}

  void Join(Pair pair, double time);
  void Part(Pair pair);

  bool Joins(Pair pair) const { return neighbours_[pair.first].contains(pair.second); }
  double Time(Pair pair) const { return neighbours_[pair.first].at(pair.second); }
  const std::map<StationIndex, double>& At(StationIndex station) const {
    return neighbours_[station];
  }
  std::vector<Pair> Pairs() const;

  // Empty if there is none within the limit.
  Path Quickest(StationIndex from, StationIndex to,
                double limit = std::numeric_limits<double>::infinity(),
                const Usable& usable = nullptr) const;

 private:
  std::vector<std::map<StationIndex, double>> neighbours_;
};

// For each trip, every station that it passes: from one call to the next directly if they are
// neighbours, and else the quickest way. Throws rail::InputError if there is no way, or if the
// paths are too long for a timetable.
std::vector<Path> PathsOf(const Draft& draft, const Graph& graph);

}  // namespace meetpass::importing
