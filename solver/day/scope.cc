#include "solver/day/scope.h"

#include <algorithm>

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::TrainIndex;

}  // namespace

Scope::Scope(const rail::Situation& situation, const rail::Settings& settings,
             const Traffic& published, const GroupsByTrain& groups)
    : situation_(situation),
      timetable_(*situation.timetable()),
      buffer_(settings.buffer),
      published_(published),
      groups_(groups),
      member_(timetable_.trains.size()) {}

std::vector<TrainIndex> Scope::trains() const {
  std::vector<TrainIndex> sorted = trains_;
  std::ranges::sort(sorted);
  return sorted;
}

bool Scope::HasEnded(TrainIndex train) const {
  const std::vector<Seconds>& times = published_.run(train).times;
  return times.empty() || times.back() < situation_.now();
}

void Scope::Add(TrainIndex train) {
  if (member_[train]) return;
  member_[train] = true;
  trains_.push_back(train);
  for (const rail::Event* event : situation_.news(train).events) {
    if (!event->is_pin()) continue;
    for (const TrainIndex other : rail::TrainsOf(*event)) Add(other);
  }
  const Group* group = train < std::ssize(groups_) ? groups_[train].get() : nullptr;
  if (group == nullptr || std::ranges::count(added_groups_, group) > 0) return;
  added_groups_.push_back(group);
  for (const TrainIndex other : group->trains) {
    if (!HasEnded(other)) Add(other);
  }
}

void Scope::AddAll() {
  for (TrainIndex train = 0; train < std::ssize(member_); ++train) {
    if (!member_[train]) trains_.push_back(train);
  }
  member_.assign(member_.size(), true);
  closed_ = true;
}

void Scope::AddAt(rail::SegmentIndex segment, Seconds from, Seconds to) {
  const rail::SafetyTimes safety = timetable_.SafetyIn(segment);
  const Seconds margin = std::max(safety.meeting, safety.following) + buffer_;
  const auto add = [&](rail::Visit visit) { Add(visit.train); };
  published_.ForEachIn(segment, from - margin, to + margin, add);
  for (rail::TrackIndex track = 0; track < std::ssize(timetable_.segments[segment].tracks);
       ++track) {
    if (timetable_.JunctionAt({segment, track}) != nullptr)
      published_.ForEachAt({segment, track}, from - margin, to + margin, add);
  }
}

void Scope::AddNear(TrainIndex train, Seconds delay) {
  for (rail::Visit visit = {train, 0}; train < published_.size() && published_.Runs(visit);
       ++visit.movement)
    AddAt(published_.PlaceOf(visit).segment, published_.Start(visit),
          published_.End(visit) + delay);
}

void Scope::AddLinked(std::span<const TrainIndex> trains) {
  std::vector<char> listed(member_.size());
  for (const TrainIndex train : trains) listed[train] = 1;
  const auto link = [&](TrainIndex from, TrainIndex to) {
    if (listed[from] == listed[to]) return;
    Add(from);
    Add(to);
  };
  for (const rail::Turnaround& any : timetable_.turnarounds) link(any.from, any.to);
  for (const rail::PassengerConnection& any : timetable_.connections)
    link(any.from.train, any.to.train);
}

void Scope::AddReachOf(const rail::Event& event, bool withdrawn) {
  static_assert(rail::kEventKinds == 11, "Add the trains that the new kind can reach.");
  std::vector<TrainIndex> named = rail::TrainsOf(event);
  if (const auto* extra = event.as<rail::ExtraTrain>()) {
    const auto found = std::ranges::find(timetable_.trains, extra->train.id, &rail::Train::id);
    named.push_back(static_cast<TrainIndex>(found - timetable_.trains.begin()));
  }
  const auto* disturbance = event.as<rail::Disturbance>();
  for (const TrainIndex train : named) {
    Add(train);
    AddNear(train, disturbance != nullptr ? disturbance->duration : 0);
  }
  AddLinked(named);
  if (const auto* closure = event.as<rail::Closure>())
    AddAt(closure->segment, closure->from, closure->until);
  if (const auto* slow = event.as<rail::SpeedRestriction>())
    AddAt(slow->segment, slow->from, slow->until);
  // A train may have been diverted to avoid it.
  for (TrainIndex train = 0; withdrawn && train < published_.size(); ++train) {
    if (published_.run(train).route != rail::kTimetabledRoute) Add(train);
  }
}

void Scope::AddConnected() {
  std::vector<bool> seen(timetable_.segments.size());
  for (size_t next = 0; next < trains_.size();) {
    for (; next < trains_.size(); ++next) {
      const rail::Train& train = timetable_.trains[trains_[next]];
      for (rail::MovementIndex i = 0; i < train.CountMovements(); ++i) {
        const rail::SegmentIndex segment = train.MovementAt(i).segment;
        if (!seen[segment]) AddAt(segment, 0, engine::kNever);
        seen[segment] = true;
      }
    }
    AddLinked(std::vector(trains_));
  }
  closed_ = true;
}

// A train passes every other that lies between its old time and its new one. It need not conflict
// with them, but it changes their order, which the past and the commitments may forbid.
void Scope::AddPassed(TrainIndex train, const Course& before, const Course& after) {
  // Movements on a diversion cannot be compared one by one, and the line behind a stranded train is
  // kept free. So such a train is taken to be everywhere on its routes for as long as it runs.
  const bool throughout = before.route != rail::kTimetabledRoute ||
                          after.route != rail::kTimetabledRoute || before.stranded ||
                          after.stranded;
  const int count = throughout ? timetable_.trains[train].CountMovements()
                               : std::max(before.movements(), after.movements());
  for (int i = 0; i < count; ++i) {
    Seconds from = engine::kNever;
    Seconds to = 0;
    for (const Course* course : {&before, &after}) {
      if (course->movements() <= (throughout ? 0 : i)) continue;
      from = std::min(from, course->at(throughout ? 0 : i));
      to = std::max(to, course->at(throughout ? course->movements() : i + 1));
    }
    const bool same = !throughout && i < std::min(before.movements(), after.movements()) &&
                      before.times[i] == after.times[i] &&
                      before.times[i + 1] == after.times[i + 1] &&
                      before.tracks[i] == after.tracks[i] &&
                      before.IsOnUnknownTrack(i) == after.IsOnUnknownTrack(i);
    if (!same) AddAt(timetable_.MovementOf({train, i}).segment, from, to);
  }
}

bool Scope::Widen(std::span<const TrainIndex> solved, std::span<const Course> before,
                  std::span<const Course> after) {
  if (trains_.size() == member_.size()) return false;
  std::vector<TrainIndex> changed;
  for (size_t i = 0; i < solved.size(); ++i) {
    if (before[i] == after[i]) continue;
    changed.push_back(solved[i]);
    AddPassed(solved[i], before[i], after[i]);
  }
  AddLinked(changed);
  // The trains just added are likely to be held, so to add their neighbours now saves a solve.
  const std::vector<TrainIndex> added(trains_.begin() + std::ssize(solved), trains_.end());
  for (const TrainIndex train : added) {
    if (!HasEnded(train)) AddNear(train, 0);
  }
  if (!added.empty()) AddLinked(added);
  return !added.empty();
}

}  // namespace meetpass::day
