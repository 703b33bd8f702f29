#include "solver/day/model/formulation.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "solver/rail/running.h"

namespace meetpass::day {
namespace {

using engine::Cost;
using engine::OperationId;
using engine::Tariff;
using rail::Seconds;
using rail::TrainIndex;

// What kind of end an operation's start is.
enum End : std::uint8_t { kCounted, kFinal, kBeyondHorizon, kEnds };

constexpr Cost kFirst(1);
constexpr Cost kTie(0, 1);
constexpr Tariff kGuide = {Cost(0, 0, 1), {}};

// By objective and kind of end, for a train of weight 1.
constexpr std::array<std::array<Tariff, kEnds>, 4> kTariffs = {{
    {{{kFirst, {}}, {kFirst, {}}, kGuide}},       // Total delay.
    {{{kTie, {}}, {kFirst + kTie, {}}, kGuide}},  // Final delay.
    {{{kTie, {}}, {kTie, kFirst}, kGuide}},       // Delayed trains.
    {{{kTie, kFirst}, {kTie, kFirst}, kGuide}},   // Delayed movements.
}};

// A free one, and then those above for each weight in turn.
std::vector<Tariff> ListTariffs(const rail::Timetable& timetable) {
  std::vector<Tariff> tariffs(1);
  const int heaviest = std::ranges::max_element(timetable.trains, {}, &rail::Train::weight)->weight;
  for (int weight = 1; weight <= heaviest; ++weight) {
    for (const auto& of_objective : kTariffs) {
      for (const Tariff& tariff : of_objective)
        tariffs.push_back({tariff.per_second * weight, tariff.once * weight});
    }
  }
  return tariffs;
}

int TariffOf(int weight, rail::Objective objective, End end) {
  return 1 +
         ((weight - 1) * static_cast<int>(kTariffs.size()) + static_cast<int>(objective)) * kEnds +
         end;
}

}  // namespace

Formulation::Formulation(const rail::Situation& situation, const rail::Settings& settings,
                         const Past& past, std::span<const Demand> demands)
    : timetable_(situation.timetable()),
      pools_(*timetable_),
      objective_(settings.objective),
      horizon_end_(rail::HorizonEnd(situation.now(), settings)),
      shapes_(past.trains.size()) {
  size_t movements = 0;
  for (const Progress& progress : past.trains) movements += progress.course.tracks.size();
  problem_.trains.reserve(past.trains.size());
  problem_.operations.reserve(movements + past.trains.size());
  problem_.needs.reserve(movements);
  problem_.successors.reserve(movements);
  preferred_.starts.reserve(problem_.operations.capacity());
  preferred_.resources.reserve(movements);
  problem_.tariffs = ListTariffs(*timetable_);
  problem_.pools = static_cast<engine::PoolId>(timetable_->segments.size());
  problem_.now = situation.now().value_or(0);
  for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    AddTrain(train, past.trains[train]);
    Write(train, situation);
  }
  ticks_ = engine::UsesTicks(problem_);
  for (const rail::Turnaround& turnaround : timetable_->turnarounds) {
    const Course& from = past.trains[turnaround.from].course;
    const Progress& to = past.trains[turnaround.to];
    if (from.tracks.size() == timetable_->trains[turnaround.from].movements.size() && to.Runs(0) &&
        !to.Started(0)) {
      AddClause({{OperationOf({turnaround.from, from.movements()}), OperationOf({turnaround.to, 0}),
                  turnaround.least}});
    }
  }
  static_assert(rail::kEventKinds == 11,
                "Make schedules obey the new kind, here or in demands.cc.");
  for (const rail::Event* event : situation.conditions()) {
    if (const auto* closure = event->as<rail::Closure>()) AddClosure(*closure, past);
    if (const auto* restriction = event->as<rail::SpeedRestriction>())
      AddRestriction(*restriction, situation, past);
  }
  // The line behind a stranded train is kept free for it to set back.
  for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const int movements_run = past.trains[train].course.movements();
    if (!stranded(train) || movements_run < 2) continue;
    const rail::SegmentIndex behind = timetable_->MovementOf({train, movements_run - 2}).segment;
    if (timetable_->segments[behind].kind != rail::SegmentKind::kConnection) continue;
    AddClosure({behind, past.trains[train].course.tracks[movements_run - 2], problem_.now,
                shapes_[train].cleared},
               past);
  }
  for (const Demand& demand : demands) AddDemand(demand);
}

void Formulation::AddTrain(TrainIndex index, const Progress& progress) {
  const Course& course = progress.course;
  assert(progress.known <= progress.happened && progress.happened <= std::ssize(course.times));
  const rail::Train& train = timetable_->trains[index];
  const auto first = static_cast<OperationId>(problem_.operations.size());
  auto need = static_cast<engine::NeedId>(problem_.needs.size());
  auto next = static_cast<std::int32_t>(problem_.successors.size());
  for (int i = 0; i < course.movements(); ++i, ++need, ++next) {
    const rail::SegmentIndex segment = train.movements[i].segment;
    const bool joined = pools_.IsJoined(segment);
    const rail::SafetyTimes safety = timetable_->SafetyIn(segment);
    problem_.operations.push_back(
        {.needs = {need, need + 1}, .successors = {next, next + 1}, .settled = i < progress.known});
    rail::TrackSet tracks = rail::OpenTracks(*timetable_, {index, i});
    if (course.IsOnUnknownTrack(i)) {
      const int beside = course.tracks[i];
      shapes_[index].beside.emplace(i,
                                    beside != rail::kAnyTrack ? beside : std::countr_zero(tracks));
      with_unknown_track_.insert(segment);
      tracks = rail::TrackSet{1} << timetable_->segments[segment].tracks.size();
    }
    problem_.needs.push_back({
        .choices = joined ? pools_.NumbersOf(segment, tracks) : tracks,
        .pool = joined ? pools_.PoolOf(segment) : segment,
        .operation = first + i,
        .release_same_way = static_cast<std::int32_t>(safety.following),
        .release_other_way = static_cast<std::int32_t>(safety.meeting),
        .way = static_cast<std::uint8_t>(train.DirectionIn(i)),
    });
    problem_.successors.push_back(first + i + 1);
    preferred_.resources.push_back(ResourceOf({index, i}, course.tracks[i]));
  }
  problem_.operations.push_back(
      {.needs = {need, need},
       .successors = {next, next},
       .settled = course.times.empty() || course.movements() < progress.known});
  problem_.trains.push_back({first, first + course.movements() + 1});
  preferred_.starts.insert(preferred_.starts.end(), course.times.begin(), course.times.end());
  preferred_.starts.resize(problem_.operations.size());

  Shape& shape = shapes_[index];
  shape.reckoning = rail::Reckon(train, course.movements(), horizon_end_);
  if (shape.reckoning.last_leg >= 0) diverted_.push_back(index);
  if (course.stranded) shape.cleared = course.at(course.movements());
  for (int move = 0; move < progress.happened && progress.known > 0; ++move)
    shape.past.push_back(course.at(move));
}

engine::Resource Formulation::ResourceOf(rail::Visit visit, rail::TrackIndex track) const {
  static_assert(rail::kAnyTrack == engine::kNoResource);
  const auto& beside = shapes_[visit.train].beside;
  if (const auto found = beside.find(visit.movement);
      found != beside.end() && found->second == track) {
    return static_cast<engine::Resource>(timetable_->SegmentOf(visit).tracks.size());
  }
  return static_cast<engine::Resource>(
      pools_.NumberOf({timetable_->MovementOf(visit).segment, track}));
}

std::vector<rail::TrackIndex> Formulation::TracksOf(
    TrainIndex train, std::span<const engine::Resource> resources) const {
  std::vector<rail::TrackIndex> tracks(resources.begin(), resources.end());
  for (int i = 0; i < std::ssize(tracks) && !timetable_->junctions.empty(); ++i)
    tracks[i] = pools_.TrackOf(timetable_->MovementOf({train, i}).segment, tracks[i]);
  for (const auto& [movement, track] : shapes_[train].beside) tracks[movement] = track;
  return tracks;
}

std::vector<rail::MovementIndex> Formulation::OnUnknownTrack(TrainIndex train) const {
  std::vector<rail::MovementIndex> movements;
  for (const auto& [movement, track] : shapes_[train].beside) movements.push_back(movement);
  return movements;
}

Cost Formulation::DiversionCostOf(TrainIndex index) const {
  const rail::Train& train = timetable_->trains[index];
  if (shapes_[index].reckoning.last_leg < 0 || train.diversion()->cost == 0) return {};
  // As a last movement that is late by the cost, and as many others as it takes to be counted.
  const auto& tariffs = kTariffs.at(static_cast<size_t>(objective_));
  const auto others = std::ssize(train.diversion()->bypassed) - 1;
  return (tariffs[kFinal].At(train.diversion()->cost) + tariffs[kCounted].once * others) *
         train.weight;
}

Cost Formulation::DiversionCosts() const {
  Cost diversion_costs;
  for (const TrainIndex train : diverted_) diversion_costs += DiversionCostOf(train);
  return diversion_costs;
}

int Formulation::DivertedTariff(rail::Visit visit, int plain_tariff) {
  const rail::Train& train = timetable_->trains[visit.train];
  const auto [counted, last_leg, bypassed] = shapes_[visit.train].reckoning;
  const auto plain = [&](End any) {
    return problem_.tariffs[TariffOf(train.weight, objective_, any)];
  };
  Tariff tariff = problem_.tariffs[plain_tariff];
  if (visit.movement == last_leg) {
    const int further = std::max(bypassed - 1, 0);
    const auto beyond = std::ssize(train.diversion()->bypassed) - 1 - further;
    tariff.per_second +=
        plain(kCounted).per_second * further + plain(kBeyondHorizon).per_second * beyond;
    tariff.once += plain(kCounted).once * further;
  } else if (train.IsLeg(visit.movement)) {
    tariff = {};
  }
  // The diversion cost has counted these already.
  if (train.diversion()->cost > 0 &&
      (visit.movement == last_leg || objective_ == rail::Objective::kDelayedTrains)) {
    tariff.once = {};
  }
  const auto known = std::ranges::find_if(problem_.tariffs, [&](const Tariff& other) {
    return other.per_second == tariff.per_second && other.once == tariff.once;
  });
  const auto index = static_cast<int>(known - problem_.tariffs.begin());
  if (known == problem_.tariffs.end()) problem_.tariffs.push_back(tariff);
  return index;
}

void Formulation::Write(TrainIndex index, const rail::Situation& situation) {
  const rail::Train& train = timetable_->trains[index];
  const Shape& shape = shapes_[index];
  const auto operations = std::span(problem_.operations)
                              .subspan(problem_.trains[index].begin, problem_.trains[index].size());
  if (operations.size() == 1) return;
  operations[0].earliest = situation.Earliest(index, 0);
  for (int i = 0; i + 1 < std::ssize(operations); ++i) {
    operations[i].least_duration = situation.LeastDuration({index, i});
    engine::Operation& end = operations[i + 1];
    end.due = train.movements[i].end;
    end.earliest =
        std::max(situation.Earliest(index, i + 1), situation.news(index).hindrance(i).until);
    end.tariff = TariffOf(train.weight, objective_,
                          i + 1 < shape.reckoning.counted    ? kCounted
                          : i + 1 == shape.reckoning.counted ? kFinal
                                                             : kBeyondHorizon);
    if (shape.reckoning.last_leg >= 0) end.tariff = DivertedTariff({index, i}, end.tariff);
  }
  operations.back().earliest = std::max(operations.back().earliest, shape.cleared);
  // Facts outrank the rules.
  for (size_t move = 0; move < shape.past.size(); ++move) {
    operations[move].earliest = shape.past[move];
    if (move > 0) operations[move - 1].least_duration = 0;
  }
}

// A chain of operations at these times, the first with the need.
OperationId Formulation::AddSettled(std::initializer_list<Seconds> times,
                                    std::optional<engine::Need> need) {
  const auto first = static_cast<OperationId>(problem_.operations.size());
  const OperationId end = first + static_cast<int>(times.size());
  for (const Seconds time : times) {
    const auto id = static_cast<OperationId>(problem_.operations.size());
    engine::Operation operation{.earliest = time, .settled = true};
    operation.needs.begin = static_cast<engine::NeedId>(problem_.needs.size());
    operation.successors.begin = static_cast<std::int32_t>(problem_.successors.size());
    if (need && id == first) problem_.needs.emplace_back(*need).operation = id;
    if (id + 1 < end) problem_.successors.push_back(id + 1);
    operation.needs.end = static_cast<engine::NeedId>(problem_.needs.size());
    operation.successors.end = static_cast<std::int32_t>(problem_.successors.size());
    problem_.operations.push_back(operation);
    preferred_.starts.push_back(engine::ToInstant(time));
  }
  // Whatever happens within its first second is in time.
  if (ticks_) preferred_.starts[first] += engine::kTicksPerSecond / 2;
  problem_.trains.push_back({first, end});
  return first;
}

void Formulation::AddClause(std::initializer_list<engine::Link> links) {
  const auto first = static_cast<std::int32_t>(problem_.links.size());
  problem_.links.insert(problem_.links.end(), links);
  problem_.clauses.push_back({first, static_cast<std::int32_t>(problem_.links.size())});
}

std::vector<rail::Visit> Formulation::VisitsBefore(rail::SegmentIndex segment, Seconds until,
                                                   const Past& past) const {
  std::vector<rail::Visit> visits;
  for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    const Progress& progress = past.trains[train];
    for (int i = std::max(progress.happened - 1, 0); progress.Runs(i); ++i) {
      const rail::Movement& movement = timetable_->MovementOf({train, i});
      if (movement.segment != segment) continue;
      const Seconds earliest = problem_.operations[OperationOf({train, i})].earliest;
      const Seconds soonest =
          progress.Started(i) ? progress.course.at(i) : std::max(earliest, problem_.now);
      if (soonest < until) visits.push_back({train, i});
    }
  }
  return visits;
}

void Formulation::AddClosure(const rail::Closure& closure, const Past& past) {
  if (closure.until <= problem_.now) return;
  const auto tracks = static_cast<int>(timetable_->segments[closure.segment].tracks.size());
  // To block a whole segment's resources would close its junctions to the other segments too.
  if (pools_.IsJoined(closure.segment) && (closure.track == rail::kAnyTrack || tracks == 1)) {
    const OperationId from = AddSettled({closure.from, closure.until});
    for (const rail::Visit visit : VisitsBefore(closure.segment, closure.until, past)) {
      const OperationId start = OperationOf({visit.train, visit.movement});
      if (!past.trains[visit.train].Started(visit.movement))
        AddClause({{from + 1, start}, {start + 1, from}});
    }
    return;
  }
  // A closure of the whole segment covers a track that the timetable does not have too.
  const bool unknown =
      closure.track == rail::kAnyTrack && with_unknown_track_.contains(closure.segment);
  for (int track = 0; track < tracks + (unknown ? 1 : 0); ++track) {
    if (!rail::Covers(*timetable_, closure, {closure.segment, track})) continue;
    const int resource = pools_.NumberOf({closure.segment, track});
    AddSettled({closure.from, closure.until},
               engine::Need{.choices = engine::ResourceSet{1} << resource,
                            .pool = pools_.PoolOf(closure.segment),
                            .blockage = true});
    preferred_.resources.push_back(static_cast<engine::Resource>(resource));
  }
}

void Formulation::AddRestriction(const rail::SpeedRestriction& restriction,
                                 const rail::Situation& situation, const Past& past) {
  std::optional<OperationId> from;
  for (const rail::Visit visit : VisitsBefore(restriction.segment, restriction.until, past)) {
    const Seconds slow = situation.SlowDuration(visit, restriction);
    if (slow <= situation.LeastDuration(visit)) continue;
    if (!from) from = AddSettled({restriction.from, restriction.until});
    const OperationId start = OperationOf({visit.train, visit.movement});
    AddClause({{start, start + 1, slow}, {*from + 1, start}, {start + 1, *from}});
  }
}

void Formulation::AddDemand(const Demand& demand) {
  for (const Gap& gap : demand.gaps)
    AddClause({{OperationOf(gap.first), OperationOf(gap.second), gap.lag}});
  if (demand.deadline)
    AddClause({{OperationOf(demand.deadline->move), AddSettled({demand.deadline->time})}});
  if (demand.on_track) {
    const rail::Visit visit = demand.on_track->visit;
    engine::ResourceSet& choices =
        problem_.needs[NeedsOf(problem_, visit.train).begin + visit.movement].choices;
    const engine::ResourceSet on_track = engine::ResourceSet{1}
                                         << ResourceOf(visit, demand.on_track->track);
    contradictory_ |= (choices & on_track) == 0;
    choices = on_track;
  }
}

bool Formulation::LimitDelay(std::optional<Seconds> max_delay) {
  if (std::exchange(max_delay_, max_delay) == max_delay) return false;
  for (TrainIndex train = 0; train < std::ssize(shapes_); ++train) {
    const engine::Range range = problem_.trains[train];
    const int first = std::max<int>(std::ssize(shapes_[train].past), 1);
    for (OperationId id = range.begin + first; id < range.end; ++id) {
      engine::Operation& end = problem_.operations[id];
      end.latest = max_delay ? end.due + *max_delay : engine::kNever;
    }
  }
  return true;
}

}  // namespace meetpass::day
