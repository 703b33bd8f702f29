#include "client/graph/cover.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "solver/rail/routes.h"

namespace meetpass::graph {
namespace {

using rail::SegmentIndex;

// Starts each path from the busiest run that has a step not yet covered, and carries it on at both
// ends for as long as the line does.
class Cover {
 public:
  explicit Cover(const rail::Timetable& timetable)
      : timetable_(timetable), links_(timetable.segments.size()) {
    for (const rail::Train& train : timetable.trains) {
      AddTrain(train, 1);
      for (rail::Route route = 1; route <= std::ssize(train.diversions); ++route)
        AddTrain(rail::OnRoute(train, route), 0);
    }
    AddUnusedSegments();
    FindRings();
  }

  std::vector<Path> Paths() && {
    std::vector<std::pair<std::int64_t, const Path*>> seeds;
    for (const Path& run : runs_) {
      std::int64_t traffic = 0;
      for (size_t i = 1; i < run.size(); ++i) traffic += links_[run[i - 1]][run[i]].trains;
      seeds.emplace_back(traffic, &run);
    }
    std::ranges::stable_sort(seeds, std::greater(), [](const auto& seed) { return seed.first; });

    std::vector<Path> paths;
    for (const auto& [traffic, run] : seeds) {
      const auto is_open = [&](SegmentIndex a, SegmentIndex b) { return !links_[a][b].covered; };
      if (std::ranges::adjacent_find(*run, is_open) == run->end()) continue;
      Path path = *run;
      Extend(path);
      std::ranges::reverse(path);
      Extend(path);
      for (size_t i = 1; i < path.size(); ++i)
        links_[path[i - 1]][path[i]].covered = links_[path[i]][path[i - 1]].covered = true;
      paths.push_back(std::move(path));
    }
    for (SegmentIndex segment = 0; segment < std::ssize(links_); ++segment) {
      if (links_[segment].empty()) paths.push_back({segment});
    }
    return paths;
  }

 private:
  struct Link {
    std::int64_t trains = 0;
    bool covered = false;
  };

  bool IsStation(SegmentIndex segment) const {
    return timetable_.segments[segment].kind == rail::SegmentKind::kStation;
  }

  void AddRun(Path run, int trains) {
    for (size_t i = 1; i < run.size(); ++i) {
      links_[run[i - 1]][run[i]].trains += trains;
      links_[run[i]][run[i - 1]].trains += trains;
      if (i < 2) continue;
      through_.insert({{run[i - 2], run[i - 1], run[i]}, {run[i], run[i - 1], run[i - 2]}});
    }
    if (run.back() < run.front()) std::ranges::reverse(run);
    runs_.insert(std::move(run));
  }

  // A train that comes back to a segment makes several runs, cut at a station where it can be.
  void AddTrain(const rail::Train& train, int trains) {
    Path run;
    std::unordered_map<SegmentIndex, size_t> places;
    for (const rail::Movement& movement : train.movements) {
      if (const auto before = places.find(movement.segment); before != places.end()) {
        size_t cut = run.size() - 1;
        while (cut > before->second && !IsStation(run[cut])) --cut;
        if (cut == before->second) cut = run.size() - 1;
        const auto shared = run.begin() + static_cast<std::ptrdiff_t>(cut);
        AddRun({run.begin(), shared + 1}, trains);
        run.erase(run.begin(), shared);
        places.clear();
        for (size_t i = 0; i < run.size(); ++i) places[run[i]] = i;
      }
      places[movement.segment] = run.size();
      run.push_back(movement.segment);
    }
    AddRun(std::move(run), trains);
  }

  void AddUnusedSegments() {
    std::vector<bool> unused;
    unused.reserve(links_.size());
    for (const auto& links : links_) unused.push_back(links.empty());
    for (SegmentIndex next = 1; next < std::ssize(links_); ++next) {
      if ((unused[next - 1] || unused[next]) && links_[next - 1].size() < 2 &&
          links_[next].size() < 2) {
        AddRun({next - 1, next}, 0);
      }
    }
  }

  // What is left when dead ends are taken away, again and again.
  void FindRings() {
    std::vector<size_t> degrees;
    Path dead_ends;
    for (SegmentIndex segment = 0; segment < std::ssize(links_); ++segment) {
      degrees.push_back(links_[segment].size());
      if (degrees.back() < 2) dead_ends.push_back(segment);
    }
    on_ring_.assign(links_.size(), true);
    for (size_t i = 0; i < dead_ends.size(); ++i) {
      on_ring_[dead_ends[i]] = false;
      for (const auto& [neighbour, link] : links_[dead_ends[i]]) {
        if (--degrees[neighbour] == 1) dead_ends.push_back(neighbour);
      }
    }
  }

  // Where trains run through, or where the line plainly goes on though all of them end there.
  std::optional<SegmentIndex> Onward(SegmentIndex before, SegmentIndex end,
                                     const std::set<SegmentIndex>& taken) const {
    std::optional<SegmentIndex> best;
    std::int64_t most_trains = -1;
    for (const auto& [next, link] : links_[end]) {
      const bool plain = links_[end].size() == 2 && !(on_ring_[end] && on_ring_[next]);
      if (link.covered || link.trains <= most_trains || taken.contains(next)) continue;
      if (!plain && !through_.contains({before, end, next})) continue;
      best = next;
      most_trains = link.trains;
    }
    return best;
  }

  // As far as the last station or dead end that it reaches.
  void Extend(Path& path) const {
    std::set<SegmentIndex> taken(path.begin(), path.end());
    size_t kept = path.size();
    while (const auto next = Onward(path[path.size() - 2], path.back(), taken)) {
      path.push_back(*next);
      taken.insert(*next);
      if (IsStation(*next) || links_[*next].size() == 1) kept = path.size();
    }
    path.resize(kept);
  }

  const rail::Timetable& timetable_;
  std::vector<std::map<SegmentIndex, Link>> links_;  // By segment, and then by its neighbour.
  std::set<std::tuple<SegmentIndex, SegmentIndex, SegmentIndex>> through_;
  std::set<Path> runs_;
  std::vector<bool> on_ring_;
};

}  // namespace

std::vector<Path> CoverNetwork(const rail::Timetable& timetable) {
  return Cover(timetable).Paths();
}

}  // namespace meetpass::graph
