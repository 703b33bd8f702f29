#include "client/graph/axis.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string_view>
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
    std::unordered_map<int, size_t> places;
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

// For what a timetable leaves unsaid.
constexpr double kUsualMetersPerSecond = 20;
constexpr rail::Seconds kUsualRunningTime = 3 * rail::kMinute;
// Times in whole minutes make some runs take none.
constexpr rail::Seconds kLeastRunningTime = 20;

bool IsStation(const rail::Segment& segment) { return segment.kind == rail::SegmentKind::kStation; }

// What the trains tell of each segment.
class Survey {
 public:
  explicit Survey(const rail::Timetable& timetable)
      : timetable_(timetable), movements_(timetable.segments.size()) {
    std::vector<std::vector<rail::Seconds>> lengths(timetable.segments.size());
    for (const rail::Train& train : timetable.trains) {
      for (rail::MovementIndex i = 0, count = train.CountMovements(); i < count; ++i) {
        const rail::Movement& movement = train.MovementAt(i);
        lengths[movement.segment].push_back(movement.length());
        if (!train.IsOnRoute(i)) continue;
        ++movements_[movement.segment];
        if (i == 0) continue;
        const int vote = train.DirectionIn(i) == rail::Direction::kOdd ? 1 : -1;
        odd_lead_[{train.movements[i - 1].segment, movement.segment}] += vote;
        odd_lead_[{movement.segment, train.movements[i - 1].segment}] -= vote;
      }
    }
    double meters = 0;
    double seconds = 0;
    for (SegmentIndex index = 0; index < std::ssize(lengths); ++index) {
      std::vector<rail::Seconds>& all = lengths[index];
      std::ranges::sort(all);
      times_.push_back(static_cast<double>(
          all.empty() ? kUsualRunningTime : std::max(all[all.size() / 2], kLeastRunningTime)));
      const rail::Segment& segment = timetable.segments[index];
      if (IsStation(segment) || segment.length_meters == 0 || all.empty()) continue;
      meters += static_cast<double>(segment.length_meters);
      seconds += times_.back();
    }
    if (seconds > 0) speed_ = meters / seconds;
  }

  // As given, or else what its median running time covers at the speed of those that are given.
  double Meters(SegmentIndex index) const {
    const std::int64_t given = timetable_.segments[index].length_meters;
    return given > 0 ? static_cast<double>(given) : times_[index] * speed_;
  }
  std::int64_t movements(SegmentIndex index) const { return movements_[index]; }
  // Positive if most trains that step from the one to the other are odd, and the other way even.
  int OddLead(SegmentIndex from, SegmentIndex to) const {
    const auto found = odd_lead_.find({from, to});
    return found == odd_lead_.end() ? 0 : found->second;
  }

 private:
  const rail::Timetable& timetable_;
  std::vector<std::int64_t> movements_;
  std::vector<double> times_;
  std::map<std::pair<SegmentIndex, SegmentIndex>, int> odd_lead_;
  double speed_ = kUsualMetersPerSecond;
};

// A station lies at its middle, so half of its length goes to each of its neighbours.
Axis LayOut(const rail::Timetable& timetable, const Survey& survey, const Path& path) {
  const auto half_station = [&](size_t i) {
    if (i >= path.size() || !IsStation(timetable.segments[path[i]])) return 0.0;
    return static_cast<double>(timetable.segments[path[i]].length_meters) / 2;
  };
  int lead_of_all = 0;
  for (size_t i = 1; i < path.size(); ++i) lead_of_all += survey.OddLead(path[i - 1], path[i]);

  Axis axis{.measured = true};
  double at = 0;
  for (size_t i = 0; i < path.size(); ++i) {
    const rail::Segment& segment = timetable.segments[path[i]];
    if (i > 0 && IsStation(segment) && IsStation(timetable.segments[path[i - 1]])) {
      at += (survey.Meters(path[i - 1]) + survey.Meters(path[i])) / 2;
      axis.measured = axis.measured && half_station(i - 1) > 0 && half_station(i) > 0;
    }
    const double from = at;
    if (!IsStation(segment)) {
      at += (i > 0 ? half_station(i - 1) : 0) + survey.Meters(path[i]) + half_station(i + 1);
      axis.measured = axis.measured && segment.length_meters > 0;
    }
    const int lead = (i > 0 ? survey.OddLead(path[i - 1], path[i]) : 0) +
                     (i + 1 < path.size() ? survey.OddLead(path[i], path[i + 1]) : 0);
    const bool odd = (lead != 0 ? lead : lead_of_all) >= 0;
    axis.stretches.push_back(
        {path[i], from, at, odd ? rail::Direction::kOdd : rail::Direction::kEven});
    axis.movements += survey.movements(path[i]);
  }
  return axis;
}

// The place at the outer end of a path's first segment.
std::string EndOf(const rail::Timetable& timetable, const Path& path) {
  const rail::Segment& end = timetable.segments[path.front()];
  const auto station = std::ranges::find_if(
      path, [&](SegmentIndex index) { return IsStation(timetable.segments[index]); });
  const std::string& label = end.label();
  if (IsStation(end) || station == path.end()) return label;
  const std::string& inner = timetable.segments[*station].label();
  for (const char* const dash : {" - ", " – ", "-", "–"}) {
    const std::string as_start = inner + dash;
    if (label.size() <= as_start.size()) continue;
    if (label.starts_with(as_start)) return label.substr(as_start.size());
    if (label.ends_with(dash + inner)) return label.substr(0, label.size() - as_start.size());
  }
  return label;
}

// Tells routes with the same ends apart, by the middle one of the stations that only one has, or
// failing that, of such connections.
void AddVias(const rail::Timetable& timetable, const std::vector<Axis*>& namesakes) {
  std::map<SegmentIndex, int> users;
  for (const Axis* axis : namesakes) {
    for (const Stretch& stretch : axis->stretches) ++users[stretch.segment];
  }
  for (Axis* axis : namesakes) {
    std::vector<const rail::Segment*> own;
    for (const Stretch& stretch : axis->stretches) {
      if (users[stretch.segment] == 1) own.push_back(&timetable.segments[stretch.segment]);
    }
    const auto is_connection = [](const rail::Segment* segment) { return !IsStation(*segment); };
    if (!std::ranges::all_of(own, is_connection)) std::erase_if(own, is_connection);
    if (!own.empty()) axis->name += " via " + own[own.size() / 2]->label();
  }
}

void Name(const rail::Timetable& timetable, std::vector<Axis>& axes) {
  std::map<std::string, std::vector<Axis*>> by_ends;
  for (Axis& axis : axes) {
    axis.name = axis.first_end;
    if (axis.stretches.size() > 1) axis.name += " – " + axis.last_end;
    by_ends[axis.name].push_back(&axis);
  }
  for (const auto& [ends, namesakes] : by_ends) {
    if (namesakes.size() > 1) AddVias(timetable, namesakes);
  }
  std::set<std::string> taken;
  for (size_t i = 0; i < axes.size(); ++i) {
    while (!taken.insert(axes[i].name).second) axes[i].name += fmt::format(" ({})", i + 1);
  }
}

}  // namespace

std::vector<Path> CoverNetwork(const rail::Timetable& timetable) {
  return Cover(timetable).Paths();
}

std::vector<Axis> FindAxes(const rail::Timetable& timetable) {
  const Survey survey(timetable);
  std::vector<Axis> axes;
  for (Path& path : CoverNetwork(timetable)) {
    if (path.back() < path.front()) std::ranges::reverse(path);
    Axis& axis = axes.emplace_back(LayOut(timetable, survey, path));
    axis.first_end = EndOf(timetable, path);
    axis.last_end = EndOf(timetable, {path.rbegin(), path.rend()});
  }
  std::ranges::stable_sort(axes, std::greater(), &Axis::movements);
  Name(timetable, axes);
  return axes;
}

}  // namespace meetpass::graph
