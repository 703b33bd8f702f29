#include "client/simulation/order_changes.h"

#include <algorithm>
#include <utility>

#include "solver/rail/routes.h"

namespace meetpass::simulation {
namespace {

// One train in two schedules.
struct Runs {
  const rail::Train& train;
  const rail::ScheduledTrain& before;
  const rail::ScheduledTrain& after;

  // Those that it runs in both.
  size_t movements() const {
    const size_t run = std::min(before.tracks.size(), after.tracks.size());
    if (before.route == after.route) return run;
    return std::min<size_t>(run, rail::ForkOf(train, before.route, after.route));
  }
  bool changed() const { return &before != &after && before.times != after.times; }
  bool EndsBefore(const Runs& other) const {
    return before.times.back() < other.before.times.front() &&
           after.times.back() < other.after.times.front();
  }
};

// Negative if a's movement goes first, positive if b's does, and zero for a tie or two tracks.
int Order(const rail::ScheduledTrain& a, size_t i, const rail::ScheduledTrain& b, size_t j) {
  const std::pair one(a.times[i], a.times[i + 1]);
  const std::pair other(b.times[j], b.times[j + 1]);
  if (a.tracks[i] != b.tracks[j] || one == other) return 0;
  return one < other ? -1 : 1;
}

bool OrderChanged(const Runs& a, const Runs& b, rail::Seconds limit) {
  if (a.movements() == 0 || b.movements() == 0 || a.EndsBefore(b) || b.EndsBefore(a)) return false;
  for (size_t i = 0; i < a.movements(); ++i) {
    for (size_t j = 0; j < b.movements(); ++j) {
      if (a.train.movements[i].segment == b.train.movements[j].segment &&
          std::min(a.before.times[i], b.before.times[j]) < limit &&
          Order(a.before, i, b.before, j) * Order(a.after, i, b.after, j) < 0) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

int CountOrderChanges(const rail::Schedule& before, const rail::Schedule& after,
                      rail::Seconds limit) {
  const auto runs = [&](size_t train) {
    return Runs{after.timetable->trains[train], *before.trains[train], *after.trains[train]};
  };
  const size_t trains = std::min(before.trains.size(), after.trains.size());
  int changes = 0;
  for (size_t a = 0; a < trains; ++a) {
    if (!runs(a).changed()) continue;
    for (size_t b = 0; b < trains; ++b) {
      const bool counted = b <= a && runs(b).changed();
      if (!counted && OrderChanged(runs(a), runs(b), limit)) ++changes;
    }
  }
  return changes;
}

}  // namespace meetpass::simulation
