#include "solver/formulation.h"

#include <algorithm>
#include <array>

namespace meetpass {
namespace {

using solver::Cost;
using solver::Tariff;

// What kind of end an operation's start is.
enum End : std::uint8_t { kCounted, kFinal, kBeyondHorizon, kEnds };

constexpr Cost kFirst(1);
constexpr Cost kTie(0, 1);
constexpr Tariff kGuide = {Cost(0, 0, 1), {}};

// A free one for a train's first operation, then one for each objective and kind of end.
constexpr std::array<Tariff, 1 + 4 * kEnds> kTariffs = {{
    {},  //
    {kFirst, {}},
    {kFirst, {}},
    kGuide,  // Total delay.
    {kTie, {}},
    {kFirst + kTie, {}},
    kGuide,  // Final delay.
    {kTie, {}},
    {kTie, kFirst},
    kGuide,  // Delayed trains.
    {kTie, kFirst},
    {kTie, kFirst},
    kGuide,  // Delayed movements.
}};

solver::ResourceSet TracksFor(const rail::Segment& segment, rail::Direction direction) {
  solver::ResourceSet tracks = 0;
  for (size_t track = 0; track < segment.tracks.size(); ++track) {
    if (segment.tracks[track].Admits(direction)) tracks |= solver::ResourceSet{1} << track;
  }
  return tracks;
}

}  // namespace

Formulation::Formulation(const rail::Timetable& timetable, const rail::Settings& settings)
    : timetable_(timetable),
      objective_(settings.objective),
      max_delay_(settings.max_delay),
      counted_(timetable.trains.size()),
      stale_(timetable.trains.size()) {
  size_t movements = 0;
  for (const rail::Train& train : timetable.trains) movements += train.movements.size();
  problem_.operations.reserve(movements + timetable.trains.size());
  problem_.needs.reserve(movements);
  problem_.successors.reserve(movements);
  problem_.tariffs.assign(kTariffs.begin(), kTariffs.end());
  problem_.pools = static_cast<solver::PoolId>(timetable.segments.size());

  for (rail::TrainIndex index = 0; index < std::ssize(timetable.trains); ++index) {
    const rail::Train& train = timetable.trains[index];
    const auto first = static_cast<solver::OperationId>(problem_.operations.size());
    auto id = first;
    auto need = static_cast<solver::NeedId>(problem_.needs.size());
    for (const rail::Movement& movement : train.movements) {
      problem_.operations.push_back({.needs = {need, need + 1}, .successors = {need, need + 1}});
      problem_.needs.push_back({
          .choices = TracksFor(timetable.segments[movement.segment], train.direction),
          .pool = movement.segment,
          .operation = id,
          .release_same_way = static_cast<std::int32_t>(timetable.safety.following),
          .release_other_way = static_cast<std::int32_t>(timetable.safety.meeting),
          .way = static_cast<std::uint8_t>(train.direction),
      });
      problem_.successors.push_back(++id);
      ++need;
    }
    problem_.operations.push_back({.needs = {need, need}, .successors = {need, need}});
    problem_.trains.push_back({first, id + 1});
    counted_[index] = static_cast<int>(train.movements.size());
    Write(index, nullptr);
  }
}

solver::Plan Formulation::TimetabledPlan() const {
  solver::Plan plan;
  plan.starts.reserve(problem_.operations.size());
  plan.resources.reserve(problem_.needs.size());
  for (const rail::Train& train : timetable_.trains) {
    for (const rail::Movement& movement : train.movements) {
      plan.starts.push_back(solver::ToInstant(movement.start));
      plan.resources.push_back(movement.track == rail::kAnyTrack
                                   ? solver::kNoResource
                                   : static_cast<solver::Resource>(movement.track));
    }
    plan.starts.push_back(solver::ToInstant(train.movements.back().end));
  }
  return plan;
}

void Formulation::Write(rail::TrainIndex train, const rail::Situation* situation) {
  const auto& movements = timetable_.trains[train].movements;
  solver::Operation* operation = &problem_.operations[problem_.trains[train].begin];
  operation->earliest = movements.front().start;
  for (rail::MovementIndex i = 0; i < std::ssize(movements); ++i) {
    const auto hindrance =
        situation != nullptr ? situation->news(train).hindrance(i) : rail::TrainNews::Hindrance{};
    operation->least_duration = movements[i].end - movements[i].start + hindrance.duration;
    ++operation;
    operation->earliest = std::max(movements[i].end, hindrance.until);
    operation->latest = max_delay_ ? movements[i].end + *max_delay_ : solver::kNever;
    operation->due = movements[i].end;
    const End end = i + 1 < counted_[train]    ? kCounted
                    : i + 1 == counted_[train] ? kFinal
                                               : kBeyondHorizon;
    operation->tariff = 1 + static_cast<int>(objective_) * kEnds + end;
  }
}

std::vector<rail::TrainIndex> Formulation::Update(const rail::Situation& situation,
                                                  const rail::Settings& settings) {
  const std::optional<rail::Seconds> now = situation.now();
  problem_.now = now.value_or(0);
  const rail::Seconds horizon_end =
      now && settings.horizon ? *now + *settings.horizon : solver::kNever;
  const bool all = settings.max_delay != max_delay_ || settings.objective != objective_;
  objective_ = settings.objective;
  max_delay_ = settings.max_delay;
  if (all || horizon_end != horizon_end_) {
    horizon_end_ = horizon_end;
    for (rail::TrainIndex train = 0; train < std::ssize(counted_); ++train) {
      const auto& movements = timetable_.trains[train].movements;
      const auto counted = static_cast<int>(
          std::ranges::lower_bound(movements, horizon_end, {}, &rail::Movement::start) -
          movements.begin());
      if (all || counted != counted_[train]) stale_.Insert(train);
      counted_[train] = counted;
    }
  }
  std::vector<rail::TrainIndex> changed = stale_.ids();
  stale_.Clear();
  for (const rail::TrainIndex train : changed) Write(train, &situation);
  return changed;
}

}  // namespace meetpass
