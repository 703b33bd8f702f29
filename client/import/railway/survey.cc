#include "client/import/railway/survey.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "client/import/railway/running_times.h"
#include "client/import/railway/stations.h"

namespace meetpass::importing {
namespace {

// How much longer than a hop the way past other stations may be, for the hop to follow it.
struct Leeway {
  double time = 1;
  double distance = 1;
};
constexpr Leeway kIfCalledAtToday = {2.2, 4};
constexpr Leeway kIfCalledAtByOthers = {1.7, 1.4};
constexpr Leeway kIfNeverCalledAt = {1.3, 2};
constexpr double kRoundingSeconds = 60;

// Two ways out of a station are one line if they leave within this angle, or within the wider one
// if they come together again within a few stations and in about the same time.
constexpr double kSameLineDegrees = 15;
constexpr double kRejoiningDegrees = 45;
constexpr int kMostSkipped = 2;
constexpr double kSameTime = 1.25;

class Surveyor {
 public:
  Surveyor(const Draft& draft, std::vector<std::string>& notes)
      : draft_(draft),
        notes_(notes),
        times_(HopTimes(draft)),
        graph_(draft.stations.size()),
        mentions_(draft.stations.size()) {
    for (const auto& [pair, time] : times_) graph_.Join(pair, time);
    std::set<Path> own;
    for (const Trip& trip : draft.trips) {
      Path calls;
      for (const Call& call : trip.calls) calls.push_back(call.station);
      own.insert(std::move(calls));
    }
    patterns_.assign(own.begin(), own.end());
    own_patterns_ = patterns_.size();
    patterns_.insert(patterns_.end(), draft.other_patterns.begin(), draft.other_patterns.end());
    for (size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
      for (size_t i = 0; i < patterns_[pattern].size(); ++i) {
        mentions_[patterns_[pattern][i]].emplace_back(pattern, i);
      }
    }
  }

  Graph Run() {
    for (open_ = LongestFirst(); !open_.empty(); open_.pop_front()) FollowAWitness(open_.front());
    do {
      for (const Pair& hop : LongestFirst()) FollowAChain(hop);
    } while (MergeLines());
    return graph_;
  }

 private:
  // Out of a station by way of a neighbour.
  using Exit = std::pair<StationIndex, StationIndex>;
  struct Traffic {
    std::set<std::pair<Exit, StationIndex>> turns;  // With where a train that takes it comes from.
    std::map<StationIndex, std::set<int>> paths;    // The numbers of those that pass a station.
    std::map<Exit, std::map<StationIndex, double>> reach;  // The next few stations, and how soon.
  };

  const Station& station(StationIndex index) const { return draft_.stations[index]; }
  std::optional<double> DistanceOf(Pair pair) const {
    return Distance(station(pair.first), station(pair.second));
  }

  std::deque<Pair> LongestFirst() const {
    std::vector<Pair> hops = graph_.Pairs();
    std::ranges::stable_sort(hops, std::greater(), [&](Pair hop) { return graph_.Time(hop); });
    return {hops.begin(), hops.end()};
  }

  // As far as it is known.
  double LengthOf(std::span<const StationIndex> way) const {
    double length = 0;
    for (size_t i = 1; i < way.size(); ++i) length += DistanceOf({way[i - 1], way[i]}).value_or(0);
    return length;
  }

  bool IsRoundabout(std::span<const StationIndex> way, Leeway leeway) const {
    const std::optional<double> direct = DistanceOf({way.front(), way.back()});
    return direct && LengthOf(way) > *direct * leeway.distance;
  }

  // By distance if that is known, since a running time may be padded.
  bool IsShorter(Pair one, double one_time, Pair other, double other_time) const {
    const std::optional<double> distance = DistanceOf(one);
    const std::optional<double> other_distance = DistanceOf(other);
    return distance && other_distance ? *distance < *other_distance : one_time < other_time;
  }

  // Takes the hop out if the other sections give a way for it.
  Path Bypass(Pair hop, Leeway leeway, const Graph::Usable& usable = nullptr) {
    const double time = graph_.Time(hop);
    graph_.Part(hop);
    Path way =
        graph_.Quickest(hop.first, hop.second, time * leeway.time + kRoundingSeconds, usable);
    if (!way.empty() && !IsRoundabout(way, leeway)) return way;
    graph_.Join(hop, time);
    return {};
  }

  // A witness calls at both ends of the hop, and at other stations in between.
  void FollowAWitness(Pair hop) {
    for (const auto& [pattern, i] : mentions_[hop.first]) {
      const Path& calls = patterns_[pattern];
      const auto& others = mentions_[hop.second];
      auto other = std::ranges::lower_bound(others, std::pair(pattern, size_t{0}));
      for (; other != others.end() && other->first == pattern; ++other) {
        const auto [first, last] = std::minmax(i, other->second);
        const auto way = std::span(calls).subspan(first, last - first + 1);
        if (way.size() == 2 || std::set(way.begin(), way.end()).size() < way.size()) continue;
        if (Follow(hop, way, pattern < own_patterns_ ? kIfCalledAtToday : kIfCalledAtByOthers))
          return;
      }
    }
  }

  bool Follow(Pair hop, std::span<const StationIndex> way, Leeway leeway) {
    std::vector<Pair> fresh;
    double known = 0;
    for (size_t i = 1; i < way.size(); ++i) {
      const auto time = times_.find(PairOf(way[i - 1], way[i]));
      if (time == times_.end()) {
        fresh.push_back(PairOf(way[i - 1], way[i]));
      } else {
        known += time->second;
      }
    }
    const double time = graph_.Time(hop);
    if (known > time * leeway.time + kRoundingSeconds || IsRoundabout(way, leeway)) return false;
    for (const Pair& pair : fresh) {
      const std::optional<double> distance = DistanceOf(pair);
      graph_.Join(pair, distance ? time * *distance / LengthOf(way)
                                 : std::max(time - known, kRoundingSeconds) /
                                       static_cast<double>(fresh.size()));
    }
    const bool bypassed = !Bypass(hop, kIfCalledAtToday).empty();
    for (const Pair& pair : fresh) {
      if (bypassed) {
        times_[pair] = graph_.Time(pair);
        open_.push_back(pair);
      } else {
        graph_.Part(pair);
      }
    }
    return bypassed;
  }

  // Where shorter hops of several trains add up to it.
  void FollowAChain(Pair hop) {
    std::set<StationIndex> elsewhere;  // On the runs of the trains that make the hop.
    for (const auto& [pattern, i] : mentions_[hop.first]) {
      const Path& calls = patterns_[pattern];
      const bool makes_it = (i > 0 && calls[i - 1] == hop.second) ||
                            (i + 1 < calls.size() && calls[i + 1] == hop.second);
      if (makes_it && pattern < own_patterns_) elsewhere.insert(calls.begin(), calls.end());
    }
    const double time = graph_.Time(hop);
    const Path way = Bypass(hop, kIfNeverCalledAt, [&](StationIndex from, StationIndex to) {
      return IsShorter({from, to}, graph_.Time({from, to}), hop, time) &&
             (from == hop.first || !elsewhere.contains(from));
    });
    if (!way.empty()) NoteGuess(hop, way[1]);
  }

  void NoteGuess(Pair hop, StationIndex between) {
    if (!times_.contains(hop)) return;
    notes_.push_back(fmt::format(
        "Trains between {} and {} are taken to pass {}, though none calls at all three.",
        Label(station(hop.first)), Label(station(hop.second)), Label(station(between))));
  }

  Traffic Observe() const {
    const std::vector<Path> all = PathsOf(draft_, graph_);
    std::set<Path> paths(all.begin(), all.end());
    for (const Path& path : std::set(paths)) paths.emplace(path.rbegin(), path.rend());
    Traffic traffic;
    int number = 0;
    for (const Path& path : paths) {
      for (const StationIndex passed : path) traffic.paths[passed].insert(number);
      ++number;
      for (size_t i = 0; i + 1 < path.size(); ++i) {
        const Exit exit = {path[i], path[i + 1]};
        if (i > 0) traffic.turns.emplace(exit, path[i - 1]);
        double time = 0;
        for (size_t j = i + 1; j < std::min(path.size(), i + 2 + kMostSkipped); ++j) {
          time += graph_.Time({path[j - 1], path[j]});
          traffic.reach[exit].emplace(path[j], time);
        }
      }
    }
    return traffic;
  }

  bool OnOneLine(Traffic& traffic, StationIndex at, StationIndex near, StationIndex far) const {
    const double near_time = graph_.Time({at, near});
    const double far_time = graph_.Time({at, far});
    if (!IsShorter({at, near}, near_time, {at, far}, far_time + 1) ||
        near_time > far_time * kIfCalledAtToday.time + kRoundingSeconds ||
        traffic.turns.contains({{at, far}, near})) {
      return false;
    }
    const std::optional<double> angle = Angle(station(at), station(near), station(far));
    if (angle && *angle <= kSameLineDegrees) return true;
    if (angle && *angle > kRejoiningDegrees) return false;
    const auto passes_far = [&](int path) { return traffic.paths[far].contains(path); };
    if (std::ranges::any_of(traffic.paths[near], passes_far)) return false;
    const auto& by_far = traffic.reach[{at, far}];
    return std::ranges::any_of(traffic.reach[{at, near}], [&](const auto& reached) {
      const auto other = by_far.find(reached.first);
      return other != by_far.end() && reached.first != far && reached.first != near &&
             std::max(reached.second, other->second) <=
                 kSameTime * std::min(reached.second, other->second) + kRoundingSeconds;
    });
  }

  // Where no train calls at both of two stations on one line, they look like two lines. A pair that
  // has been parted is never joined again, so this comes to an end.
  bool MergeLines() {
    Traffic traffic = Observe();
    std::set<StationIndex> changed;
    for (StationIndex at = 0; at < std::ssize(draft_.stations); ++at) {
      const std::map<StationIndex, double> neighbours = graph_.At(at);
      for (const auto& [far, far_time] : neighbours) {
        for (const auto& [near, near_time] : neighbours) {
          if (near == far || changed.contains(at) || changed.contains(near) ||
              changed.contains(far) || merged_.contains(PairOf(near, far)) ||
              !OnOneLine(traffic, at, near, far)) {
            continue;
          }
          graph_.Part({at, far});
          merged_.insert(PairOf(at, far));
          if (!graph_.Joins({near, far}))
            graph_.Join({near, far}, std::max(far_time - near_time, 1.0));
          NoteGuess(PairOf(at, far), near);
          changed.insert({at, near, far});
        }
      }
    }
    return !changed.empty();
  }

  const Draft& draft_;
  std::vector<std::string>& notes_;
  std::map<Pair, double> times_;  // Of every hop, whether or not it is still in the graph.
  Graph graph_;
  std::vector<Path> patterns_;  // Lists of calls, the day's own first.
  size_t own_patterns_ = 0;
  std::vector<std::vector<std::pair<size_t, size_t>>> mentions_;  // By station: pattern and place.
  std::deque<Pair> open_;
  std::set<Pair> merged_;
};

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

Graph Survey(const Draft& draft, std::vector<std::string>& notes) {
  return Surveyor(draft, notes).Run();
}

Railway Arrange(const Draft& draft, const Graph& graph) {
  Railway railway = {.sections = Arranger(draft, graph).Run()};
  for (const Station& station : draft.stations) railway.sites.push_back({.station = station});
  return railway;
}

}  // namespace meetpass::importing
