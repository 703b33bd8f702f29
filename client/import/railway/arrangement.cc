#include "client/import/railway/arrangement.h"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <utility>
#include <vector>

namespace meetpass::importing {
namespace {

// A section, from one end to the other.
using Arrow = std::pair<StationIndex, StationIndex>;

Arrow Reversed(Arrow arrow) { return {arrow.second, arrow.first}; }

class Arranger {
 public:
  Arranger(const Draft& draft, const Graph& graph) : graph_(graph), busiest_(graph.Pairs()) {
    for (const Path& path : PathsOf(draft, graph)) {
      starts_.emplace_back(path[0], path[1]);
      for (size_t i = 1; i < path.size(); ++i) {
        ++trains_[PairOf(path[i - 1], path[i])];
        if (i < 2) continue;
        ++through_[{path[i - 2], path[i - 1], path[i]}];
        ++through_[{path[i], path[i - 1], path[i - 2]}];
      }
    }
    std::ranges::stable_sort(busiest_, std::greater(), [&](Pair pair) { return trains_[pair]; });
  }

  std::vector<Section> Run() {
    for (const Arrow& start : starts_) OrientFrom(start);
    std::vector<Section> sections;
    for (const Pair& pair : busiest_) {
      const Arrow arrow = unlisted_.contains(pair) ? pair : Reversed(pair);
      if (unlisted_.erase(arrow) == 0) continue;
      std::deque<Arrow> line = {arrow};
      while (const auto next = Continue(line.back(), true)) line.push_back(*next);
      while (const auto next = Continue(Reversed(line.front()), false)) line.push_front(*next);
      // A ring begins where the first train does.
      if (line.front().first == line.back().second) {
        std::rotate(line.begin(), std::ranges::find(line, starts_.front().first, &Arrow::first),
                    line.end());
      }
      for (const auto& [from, to] : line) sections.push_back({.from = from, .to = to});
    }
    return sections;
  }

 private:
  bool IsOriented(Arrow arrow) const {
    return unlisted_.contains(arrow) || unlisted_.contains(Reversed(arrow));
  }

  // Spreads one direction over a connected part, always by the turn that most trains take.
  void OrientFrom(Arrow first) {
    std::priority_queue<std::pair<int, Arrow>> open;
    for (open.emplace(0, first); !open.empty();) {
      const Arrow arrow = open.top().second;
      const auto [from, to] = arrow;
      open.pop();
      if (IsOriented(arrow)) continue;
      unlisted_.insert(arrow);
      for (const auto& [next, time] : graph_.At(to)) {
        open.emplace(through_[{from, to, next}], Arrow(to, next));
      }
      for (const auto& [last, time] : graph_.At(from)) {
        open.emplace(through_[{last, from, to}], Arrow(last, from));
      }
    }
  }

  // Takes the section by which most trains go on from `way`, in the down direction or against it.
  std::optional<Arrow> Continue(Arrow way, bool down) {
    std::optional<Arrow> best;
    int most = -1;
    for (const auto& [next, time] : graph_.At(way.second)) {
      const Arrow arrow = down ? Arrow(way.second, next) : Arrow(next, way.second);
      const int trains = through_[{way.first, way.second, next}];
      if (!unlisted_.contains(arrow) || trains <= most) continue;
      best = arrow;
      most = trains;
    }
    if (best) unlisted_.erase(*best);
    return best;
  }

  const Graph& graph_;
  std::vector<Pair> busiest_;
  std::map<Pair, int> trains_;
  std::map<std::array<StationIndex, 3>, int> through_;
  std::vector<Arrow> starts_;  // Of the trains.
  std::set<Arrow> unlisted_;   // In the down direction.
};

}  // namespace

Railway Arrange(const Draft& draft, const Graph& graph) {
  Railway railway = {.sections = Arranger(draft, graph).Run()};
  for (const Station& station : draft.stations) railway.sites.push_back({.station = station});
  return railway;
}

}  // namespace meetpass::importing
