#include "client/graph/axis.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "client/graph/cover.h"

namespace meetpass::graph {
namespace {

using rail::SegmentIndex;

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
