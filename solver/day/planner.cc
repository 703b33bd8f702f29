#include "solver/day/planner.h"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <utility>

#include "solver/day/diversions/routed_day.h"
#include "solver/engine/cbc/reference.h"
#include "solver/engine/search/keep_orders.h"

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::TrainIndex;

constexpr size_t kMostWarnings = 10;
constexpr size_t kMostConflicts = 400;
// While the scope may yet widen, a solve gets this long if someone waits for progress, and else
// this share of the time. One that needs more takes up every train that it could possibly reach.
constexpr std::chrono::milliseconds kOpenScopeTime(10);
constexpr int kOpenScopeShare = 10;

std::int64_t CostOf(const rail::Figures& figures, rail::Objective objective) {
  const std::array values = {figures.total_delay, figures.final_delay, figures.delayed_trains,
                             figures.delayed_movements};
  return values.at(static_cast<size_t>(objective));
}

// Moves before this time are no longer forecasts.
Seconds PassedBy(const rail::Situation& situation) {
  return situation.is_timed() ? *situation.now() : 0;
}

// Whether schedules for the one are as good for the other.
bool AskTheSame(rail::Settings one, const rail::Settings& other) {
  one.time_limit = other.time_limit;
  return one == other;
}

// What it says of the trains that `number` has a number for, under those numbers.
Memory Renumber(const Memory& memory,
                const std::function<std::optional<TrainIndex>(TrainIndex)>& number) {
  Memory part;
  for (const auto& [train, known] : memory.overdue) {
    if (const auto place = number(train)) part.overdue.emplace(*place, known);
  }
  for (const Conflict& conflict : memory.conflicts) {
    Conflict ways;
    for (const auto& [first, second] : conflict) {
      const auto one = number(first.train);
      const auto other = number(second.train);
      if (one && other) ways.push_back({{*one, first.movement}, {*other, second.movement}});
    }
    if (ways.size() == conflict.size()) part.conflicts.push_back(std::move(ways));
  }
  return part;
}

std::optional<TrainIndex> PlaceIn(std::span<const TrainIndex> sorted, TrainIndex train) {
  const auto found = std::ranges::lower_bound(sorted, train);
  if (found == sorted.end() || *found != train) return std::nullopt;
  return static_cast<TrainIndex>(found - sorted.begin());
}

}  // namespace

Published Planner::CoursesOf(const rail::Situation& situation,
                             std::span<const TrainIndex> trains) const {
  Published part = {.now = published_.now};
  for (size_t i = 0; i < trains.size() && has_published(); ++i) {
    const rail::Train& train = situation.timetable()->trains[trains[i]];
    const bool known = trains[i] < std::ssize(courses_) &&
                       (!train.extra || train == published_.timetable->trains[trains[i]]);
    part.trains.push_back(known ? courses_[trains[i]] : Course());
  }
  return part;
}

Published Planner::Courses(const rail::Situation& situation) const {
  std::vector<TrainIndex> all(situation.timetable()->trains.size());
  std::iota(all.begin(), all.end(), 0);
  return CoursesOf(situation, all);
}

std::vector<TrainIndex> Planner::OvertakenByTheClock(const rail::Situation& situation,
                                                     const rail::Settings& settings) const {
  const Seconds horizon = rail::HorizonEnd(situation.now(), settings);
  const Seconds last_horizon = settings_ ? rail::HorizonEnd(solved_at_, *settings_) : horizon;
  std::vector<TrainIndex> trains;
  if (!situation.follows_wall_clock() && horizon == last_horizon) return trains;
  const RoutedSituation routed(situation, published_);
  for (TrainIndex train = 0; train < std::ssize(courses_); ++train) {
    const rail::ScheduledTrain& run = *published_.trains[train];
    const auto reckon = [&](Seconds end) {
      return rail::Reckon(published_.timetable->trains[train], courses_[train].movements(), end);
    };
    const auto is_overdue = [&] {
      if (run.stranded) return run.times.back() <= *situation.now() + kClearanceTime;
      if (run.times.empty() || run.times.front() >= situation.now()) return false;
      const std::optional<int> move = routed->AwaitedMove(train);
      return move && *move < std::ssize(run.times) &&
             day::IsOverdue(*routed, settings, train, run.times[*move], run.times.back());
    };
    if ((horizon != last_horizon && reckon(horizon) != reckon(last_horizon)) ||
        (situation.follows_wall_clock() && is_overdue())) {
      trains.push_back(train);
    }
  }
  return trains;
}

void Planner::Note(const rail::Event& event, const rail::Event* replaced) {
  news_.push_back({event});
  if (replaced != nullptr) news_.push_back({*replaced, true});
  for (const rail::Event* any : {&event, replaced})
    reopens_past_ |= any != nullptr && !any->is_pin() && !any->as<rail::Withdrawal>();
}

void Planner::Reopen() {
  reopens_past_ = true;
  settings_.reset();
}

void Planner::Resume(const rail::Situation& situation, const rail::Schedule& schedule) {
  Past past;
  for (const auto& train : schedule.trains) {
    Course& course = past.trains.emplace_back().course;
    course = {{}, train->tracks, train->stranded, train->route, train->on_unknown_track};
    std::ranges::transform(train->times, std::back_inserter(course.times), engine::ToInstant);
  }
  // A stored schedule does not say in which order things happen within a second. Where reports
  // excuse conflicts, no order may fit, and it is left to be guessed.
  if (schedule.timetable == situation.timetable()) {
    Formulation formulation(situation, {}, past, {});
    if (const auto plan = engine::Sequence(formulation.problem(), formulation.TakePreferred())) {
      for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
        std::vector<engine::Instant>& times = past.trains[train].course.times;
        std::copy_n(plan->starts.begin() + formulation.problem().trains[train].begin, times.size(),
                    times.begin());
      }
    }
  }
  *this = {};
  for (Progress& progress : past.trains) courses_.push_back(std::move(progress.course));
  Publish(situation,
          {.now = situation.now(), .trains = schedule.trains, .timetable = schedule.timetable});
}

rail::Schedule Planner::Confirm(const rail::Situation& situation) {
  rail::Schedule schedule = published_;
  schedule.now = situation.now();
  schedule.summary.reused = true;
  schedule.summary.effort = {};
  MarkBases(situation, {}, schedule);
  Publish(situation, schedule);
  return schedule;
}

rail::Schedule Planner::Solve(const rail::Situation& situation, const rail::Settings& settings,
                              Budget& budget, const Listener& on_progress) {
  Revision revision = Revise(situation, {}, settings, budget, on_progress);
  const std::span<const TrainIndex> solved = revision.solved;
  courses_.resize(revision.schedule.trains.size());
  delays_.resize(courses_.size());
  for (size_t i = 0; i < solved.size(); ++i) {
    courses_[solved[i]] = std::move(revision.outcome.courses[i]);
    delays_[solved[i]] = revision.delays[i];
  }
  assert(revision.schedule.summary.objective_value ==
         std::accumulate(delays_.begin(), delays_.end(), std::int64_t{0},
                         [](std::int64_t sum, const Delay& delay) { return sum + delay.cost; }));
  Regroup(revision, settings);
  warnings_ = std::move(revision.warnings);
  Memory learned =
      Renumber(revision.outcome.memory, [&](TrainIndex train) { return solved[train]; });
  memory_ = Renumber(memory_, [&](TrainIndex train) {
    return PlaceIn(solved, train) ? std::nullopt : std::optional(train);
  });
  memory_.overdue.merge(learned.overdue);
  if (memory_.conflicts.size() > kMostConflicts) memory_.conflicts.clear();
  std::ranges::move(learned.conflicts, std::back_inserter(memory_.conflicts));
  settings_ = settings;
  buffer_ = settings.buffer;
  solved_at_ = situation.now();
  given_timetable_ = situation.timetable();
  Publish(situation, revision.schedule);
  return std::move(revision.schedule);
}

rail::Schedule Planner::Try(const rail::Situation& situation, std::span<const rail::Event> more,
                            const rail::Settings& settings, Budget budget) const {
  budget.next_progress = Budget::Clock::time_point::max();
  return Revise(situation, more, settings, budget, nullptr).schedule;
}

Scope Planner::FirstScope(const rail::Situation& situation, std::span<const rail::Event> more,
                          const rail::Settings& settings) const {
  Scope scope(situation, settings, traffic_, groups_);
  // A wider `max_delay` holds for every train, and a clock that goes back frees what was past.
  if (!settings_ || !AskTheSame(*settings_, settings) || situation.now() < published_.now ||
      published_.summary.max_delay != settings.max_delay) {
    scope.AddAll();
    return scope;
  }
  for (const auto& [event, withdrawn] : news_) scope.AddReachOf(event, withdrawn);
  for (const rail::Event& event : more) scope.AddReachOf(event, false);
  for (const TrainIndex train : OvertakenByTheClock(situation, settings)) scope.Add(train);
  // Alerts are made anew by each solve.
  for (const rail::Alert& alert : published_.alerts) {
    for (const TrainIndex train : alert.trains) scope.Add(train);
  }
  for (const auto& [train, known] : memory_.overdue) scope.Add(train);
  for (const auto& group : unproven_) {
    for (const TrainIndex train : group->trains) {
      if (group->retry && !scope.HasEnded(train)) scope.Add(train);
    }
  }
  // CBC takes too long to be run again for each wider scope.
  if (settings.method == rail::Method::kCbc || settings.method == rail::Method::kReference)
    scope.AddConnected();
  return scope;
}

Planner::Revision Planner::Revise(const rail::Situation& situation,
                                  std::span<const rail::Event> more, const rail::Settings& settings,
                                  Budget& budget, const Listener& on_progress) const {
  using Clock = Budget::Clock;
  Scope scope = FirstScope(situation, more, settings);
  Budget brief = {.deadline = Clock::now() + (budget.deadline - Clock::now()) / kOpenScopeShare,
                  .threads = budget.threads,
                  .stop = budget.stop,
                  .patience = budget.patience};
  if (budget.next_progress != Clock::time_point::max())
    brief.deadline = std::min(brief.deadline, Clock::now() + kOpenScopeTime);
  while (true) {
    const std::vector<TrainIndex> trains = scope.trains();
    if (trains.empty()) {
      const rail::Summary summary = {.objective = settings.objective,
                                     .proved_by = rail::Method::kPropagation,
                                     .max_delay = settings.max_delay};
      return Merge(situation, settings, scope,
                   {.schedule = {.summary = summary}, .has_optimum = true});
    }
    const rail::Situation excerpt = situation.Only(trains);
    const Published published = CoursesOf(situation, trains);
    const bool is_all = trains.size() == situation.timetable()->trains.size();
    const bool is_last = scope.is_closed() || is_all;
    Outcome outcome =
        day::Solve({excerpt, settings, published, reopens_past_ || !more.empty()},
                   Renumber(memory_, [&](TrainIndex train) { return PlaceIn(trains, train); }),
                   buffer_.value_or(settings.buffer) == settings.buffer, is_last ? budget : brief,
                   [&](const Outcome& interim) {
                     on_progress(Merge(situation, settings, scope, interim).schedule);
                   });
    if (!is_all && outcome.schedule.summary.max_delay != settings.max_delay) {
      scope.AddAll();
    } else if (!is_last && !brief.left() && !outcome.has_optimum) {
      scope.AddConnected();
    } else if (is_last || !scope.Widen(trains, published.trains, outcome.courses)) {
      return Merge(situation, settings, scope, std::move(outcome));
    }
  }
}

Planner::Revision Planner::Merge(const rail::Situation& situation, const rail::Settings& settings,
                                 const Scope& scope, Outcome outcome) const {
  Revision revision = {.schedule = {.now = situation.now(),
                                    .trains = published_.trains,
                                    .summary = outcome.schedule.summary,
                                    .timetable = situation.timetable(),
                                    .alerts = std::move(outcome.schedule.alerts)},
                       .solved = scope.trains()};
  const std::vector<TrainIndex>& solved = revision.solved;
  rail::Schedule& schedule = revision.schedule;
  rail::Summary& summary = schedule.summary;
  std::int64_t gap = summary.objective_value - summary.lower_bound;
  summary.figures = published_.summary.figures;
  summary.objective_value = published_.summary.objective_value;
  schedule.trains.resize(situation.timetable()->trains.size());
  bool same_routes = published_.timetable && situation.timetable() == given_timetable_;
  for (size_t i = 0; i < solved.size(); ++i) {
    const rail::Train& train = outcome.schedule.timetable->trains[i];
    const auto& run = outcome.schedule.trains[i];
    Delay& delay = revision.delays.emplace_back();
    delay.figures = rail::CountDelay(train, run->times, rail::HorizonEnd(schedule.now, settings));
    delay.cost = train.weight * CostOf(delay.figures, settings.objective);
    const Delay before = solved[i] < std::ssize(delays_) ? delays_[solved[i]] : Delay();
    (summary.figures -= before.figures) += delay.figures;
    summary.objective_value += delay.cost - before.cost;
    auto& own = schedule.trains[solved[i]];
    same_routes = same_routes && own->route == run->route;
    if (!own || *own != *run) own = run;
  }
  schedule.timetable = same_routes
                           ? published_.timetable
                           : rail::OnRoutes(situation.timetable(), rail::RoutesOf(schedule.trains));
  for (rail::Alert& alert : schedule.alerts) {
    for (TrainIndex& train : alert.trains) train = solved[train];
  }
  for (const TrainIndex train : outcome.schedule.taken_back)
    schedule.taken_back.push_back(solved[train]);
  MarkBases(situation, solved, schedule);

  for (const auto& group : unproven_) {
    const auto contains = [&](TrainIndex train) { return scope.contains(train); };
    const auto has_ended = [&](TrainIndex train) { return scope.HasEnded(train); };
    if (std::ranges::any_of(group->trains, contains) ||
        std::ranges::all_of(group->trains, has_ended))
      continue;
    revision.unproven.push_back(group);
    gap += group->gap;
    summary.proved_by.reset();
    for (const std::string& warning : group->warnings) {
      if (std::ranges::count(summary.warnings, warning) == 0) summary.warnings.push_back(warning);
    }
  }
  summary.lower_bound = std::max<std::int64_t>(summary.objective_value - gap, 0);

  std::ranges::copy_if(warnings_, std::back_inserter(revision.warnings),
                       [&](const ReportWarning& old) {
                         return old.time + kMemory >= std::min(schedule.now, published_.now) &&
                                !(scope.contains(old.trains[0]) && scope.contains(old.trains[1]));
                       });
  for (ReportWarning& warning : outcome.warnings) {
    warning.trains = {solved[warning.trains[0]], solved[warning.trains[1]]};
    revision.warnings.push_back(std::move(warning));
  }
  std::vector<ReportWarning>& warnings = revision.warnings;
  std::ranges::sort(warnings);
  warnings.erase(warnings.begin(),
                 warnings.end() - std::min<std::ptrdiff_t>(std::ssize(warnings), kMostWarnings));
  for (const ReportWarning& warning : warnings) summary.warnings.push_back(warning.text);
  revision.outcome = std::move(outcome);
  return revision;
}

// Rule 19, for the trains that were solved or reported, or of which the clock has passed a move.
void Planner::MarkBases(const rail::Situation& situation, std::span<const TrainIndex> solved,
                        rail::Schedule& schedule) const {
  const RoutedSituation routed(situation, schedule);
  const Seconds now = PassedBy(situation);
  std::vector<rail::Basis> bases;
  const auto mark = [&](TrainIndex train) {
    auto& run = schedule.trains[train];
    const rail::TrainNews& news = routed->news(train);
    const auto passed = std::ranges::lower_bound(run->times, now) - run->times.begin();
    bases.assign(std::max<std::ptrdiff_t>(passed, news.moves_known), rail::Basis::kPresumed);
    for (int move = 0; move < news.moves_known; ++move) {
      if (news.reports[move].event != nullptr) bases[move] = rail::Basis::kReported;
    }
    if (run->bases == bases) return;
    auto marked = std::make_shared<rail::ScheduledTrain>(*run);
    marked->bases = bases;
    run = std::move(marked);
  };
  std::ranges::for_each(solved, mark);
  for (const News& news : news_) std::ranges::for_each(rail::TrainsOf(news.event), mark);
  for (TrainIndex train = 0; train < std::ssize(forecast_from_); ++train) {
    if (forecast_from_[train] < now || now < passed_) mark(train);
  }
}

// Puts the trains that were solved in the groups that the proof calls for.
void Planner::Regroup(Revision& revision, const rail::Settings& settings) {
  const std::vector<TrainIndex>& solved = revision.solved;
  Outcome& outcome = revision.outcome;
  groups_.resize(courses_.size());
  for (const TrainIndex train : solved) {
    const std::shared_ptr<const Group> old = groups_[train];
    for (size_t i = 0; old && i < old->trains.size(); ++i) groups_[old->trains[i]].reset();
  }
  // Each train leads by `parents` to the one that stands for its group.
  std::vector<TrainIndex> parents(solved.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](TrainIndex train) {
    while (parents[train] != train) train = parents[train] = parents[parents[train]];
    return train;
  };
  const rail::Summary& summary = outcome.schedule.summary;
  const bool proven = outcome.has_optimum && summary.proved_by;
  const std::vector<TrainIndex> unproven = outcome.has_optimum ? outcome.steadied : parents;
  outcome.coupled.push_back(unproven);
  for (const std::vector<TrainIndex>& trains : outcome.coupled) {
    for (const TrainIndex train : trains) parents[root(train)] = root(trains.front());
  }
  std::map<TrainIndex, std::shared_ptr<Group>> groups;
  unproven_ = std::move(revision.unproven);
  if (!proven && !unproven.empty()) {
    // The minimum gain and the allowance for buffers are for the whole day.
    unproven_.push_back(
        groups[root(unproven.front())] = std::make_shared<Group>(Group{
            .gap = summary.objective_value - summary.lower_bound,
            .warnings = summary.warnings,
            .retry = !outcome.has_optimum || settings.minimum_gain > 0 || settings.buffer > 0}));
  }
  for (const std::vector<TrainIndex>& trains : outcome.coupled) {
    for (const TrainIndex train : trains) {
      std::shared_ptr<Group>& group = groups[root(train)];
      if (!group) group = std::make_shared<Group>();
      if (!std::exchange(groups_[solved[train]], group)) group->trains.push_back(solved[train]);
    }
  }
}

void Planner::Publish(const rail::Situation& situation, const rail::Schedule& schedule) {
  passed_ = PassedBy(situation);
  forecast_from_.resize(schedule.trains.size());
  for (size_t train = 0; train < schedule.trains.size(); ++train) {
    const auto& run = schedule.trains[train];
    if (train < published_.trains.size() && run == published_.trains[train]) continue;
    forecast_from_[train] =
        run->bases.size() < run->times.size() ? run->times[run->bases.size()] : engine::kNever;
  }
  published_ = schedule;
  traffic_.Follow(published_);
  news_.clear();
  reopens_past_ = false;
}

void Planner::WriteReferenceLp(const rail::Situation& situation, const rail::Settings& settings,
                               std::ostream& out) const {
  const RoutedDay::Terms terms{situation, settings, reopens_past_};
  RoutedDay day(terms, Courses(situation));
  day.instance().LimitDelay(settings.max_delay);
  engine::WriteReferenceLp(day.instance().baseline().workspace(), out);
}

}  // namespace meetpass::day
