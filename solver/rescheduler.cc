#include "solver/rescheduler.h"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "solver/checker/checker.h"
#include "solver/core/baseline.h"
#include "solver/core/board.h"
#include "solver/formulation.h"
#include "solver/portfolio.h"
#include "solver/rail/situation.h"
#include "solver/reference/reference.h"
#include "solver/schedule_builder.h"
#include "solver/search/first_come.h"
#include "solver/search/sequencing.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;

rail::Method ToMethod(solver::Author author) {
  switch (author) {
    case solver::Author::kGreedy:
      return rail::Method::kGreedy;
    case solver::Author::kSearch:
      return rail::Method::kSearch;
    case solver::Author::kCbc:
      return rail::Method::kCbc;
    case solver::Author::kReference:
      return rail::Method::kReference;
    case solver::Author::kFirstCome:
      return rail::Method::kFirstCome;
    case solver::Author::kPropagation:
      break;
  }
  return rail::Method::kPropagation;
}

bool IsYardstick(rail::Method method) {
  return method == rail::Method::kKeepOrder || method == rail::Method::kFirstCome;
}

// Throws std::runtime_error unless the schedule has the timetable's shape.
solver::Plan ToPlan(const rail::Timetable& timetable, const rail::Schedule& schedule) {
  if (schedule.trains.size() != timetable.trains.size()) {
    throw std::runtime_error("the stored schedule's trains are not the timetable's");
  }
  solver::Plan plan;
  for (size_t train = 0; train < schedule.trains.size(); ++train) {
    const auto& movements = timetable.trains[train].movements;
    const auto& stored = schedule.trains[train];
    bool fits = stored && stored->tracks.size() == movements.size() &&
                stored->times.size() == movements.size() + 1;
    for (size_t i = 0; fits && i <= movements.size(); ++i) {
      fits = stored->times[i] >= 0 && stored->times[i] < solver::kNever;
      plan.starts.push_back(fits ? solver::ToInstant(stored->times[i]) : 0);
      if (i == movements.size()) break;
      const rail::TrackIndex track = stored->tracks[i];
      fits =
          fits && track >= 0 && track < std::ssize(timetable.segments[movements[i].segment].tracks);
      plan.resources.push_back(static_cast<solver::Resource>(track));
    }
    if (!fits) {
      throw std::runtime_error(fmt::format(
          "train {}: the stored schedule does not fit the timetable", timetable.trains[train].id));
    }
  }
  return plan;
}

}  // namespace

class Rescheduler::State {
 public:
  State(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings)
      : timetable_(std::move(timetable)),
        settings_(settings),
        situation_(timetable_),
        formulation_(*timetable_, settings),
        baseline_(std::in_place, formulation_.problem(), formulation_.TimetabledPlan()),
        builder_(formulation_),
        checker_(timetable_) {}

  void Apply(const rail::Event& event) {
    situation_.Apply(event);
    pending_.push_back(event);
  }

  rail::Situation& situation() { return situation_; }
  void Configure(const rail::Settings& settings) { settings_ = settings; }

  void Resume(const rail::Schedule& published) {
    const solver::Plan stored = ToPlan(*timetable_, published);
    TakePending();
    Update(situation_, settings_);
    rail::Schedule schedule = builder_.Build(stored, {});
    schedule.now = situation_.now();
    schedule.summary.objective = settings_.objective;
    rail::Settings unlimited = settings_;  // The limit may be newer than the schedule.
    unlimited.max_delay.reset();
    const auto breaches = checker_.Accept(schedule, unlimited);
    auto plan = breaches.empty() ? solver::Sequence(formulation_.problem(), stored) : std::nullopt;
    if (!plan) {
      throw std::runtime_error(
          "the stored schedule breaks a rule: " +
          (breaches.empty() ? "trains swap places" : breaches.front().message));
    }
    baseline_.emplace(formulation_.problem(), *std::move(plan));
    baseline_->Adopt({});
  }

  rail::Schedule Solve(const SolveOptions& options) {
    began_ = Clock::now();
    ResolveTimetableFirst(options);
    TakePending();
    return Optimise(situation_, began_ + settings_.time_limit, options);
  }

  void WriteReferenceLp(std::ostream& out) {
    began_ = Clock::now();
    ResolveTimetableFirst({});
    TakePending();
    Update(situation_, settings_);
    solver::WriteReferenceLp(baseline_->workspace(), out);
  }

 private:
  // Events presume a published schedule.
  void ResolveTimetableFirst(const SolveOptions& options) {
    if (baseline_->valid() || pending_.empty()) return;
    Optimise(rail::Situation(timetable_), began_ + settings_.time_limit / 2,
             {.threads = options.threads, .stop = options.stop, .on_progress = nullptr});
  }

  void TakePending() {
    for (const rail::Event& event : pending_) {
      checker_.Apply(event);
      formulation_.Touch(std::get<rail::Disturbance>(event.kind).train);
    }
    pending_.clear();
  }

  void Update(const rail::Situation& situation, const rail::Settings& settings) {
    const std::vector<rail::TrainIndex> changed = formulation_.Update(situation, settings);
    builder_.Touch(changed);
    builder_.Touch(baseline_->KeepOrder(changed));
  }

  // Solves under `max_delay`, doubled for as long as no schedule keeps it, and adopts the result.
  rail::Schedule Optimise(const rail::Situation& situation, Clock::time_point deadline,
                          const SolveOptions& options) {
    now_ = situation.now();
    next_progress_ = began_ + options.first_progress;
    reported_.reset();
    rail::Settings settings = settings_;
    for (bool impossible = true;; *settings.max_delay *= 2) {
      Update(situation, settings);
      const auto board = Attempt(settings, deadline, options);
      const solver::Board::Standing standing = board->standing();
      if (!standing.best) {
        impossible &= standing.closed();
        continue;
      }
      rail::Schedule schedule = Publish(*standing.best, standing, settings.max_delay);
      baseline_->Adopt(*standing.best);
      schedule.summary.warnings = board->warnings();
      if (settings.max_delay != settings_.max_delay) {
        schedule.summary.warnings.push_back(fmt::format(
            "no schedule {} every delay within the max_delay of {}; this one keeps {}",
            impossible ? "keeps" : "was found in time that keeps",
            rail::FormatDuration(*settings_.max_delay), rail::FormatDuration(*settings.max_delay)));
      }
      schedule.summary.solve_time = Clock::now() - began_;
      return schedule;
    }
  }

  std::unique_ptr<solver::Board> Attempt(const rail::Settings& settings, Clock::time_point deadline,
                                         const SolveOptions& options);

  rail::Schedule Publish(const solver::Solution& solution, const solver::Board::Standing& standing,
                         std::optional<rail::Seconds> max_delay) {
    rail::Schedule schedule = builder_.Build(baseline_->plan(), solution);
    schedule.now = now_;
    schedule.timetable = timetable_;
    schedule.summary.objective_value = solution.cost.tier(0);
    rail::Summary& summary = schedule.summary;
    summary.objective = settings_.objective;
    summary.lower_bound = std::min(standing.bound, solution.cost).tier(0);
    summary.found_by = ToMethod(standing.found_by);
    if (standing.best && standing.closed()) summary.proved_by = ToMethod(standing.bounded_by);
    summary.max_delay = max_delay;
    summary.effort = {standing.conflicts, standing.nodes, standing.columns, standing.rows};
    if (const auto breaches = checker_.Accept(schedule, settings_); !breaches.empty()) {
      throw std::logic_error(fmt::format("the checker refused a schedule under rule {}: {}",
                                         breaches.front().rule, breaches.front().message));
    }
    summary.solve_time = Clock::now() - began_;
    return schedule;
  }

  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Settings settings_;
  rail::Situation situation_;
  std::vector<rail::Event> pending_;  // In the situation, but not yet in the rest.
  Formulation formulation_;
  std::optional<solver::Baseline> baseline_;
  ScheduleBuilder builder_;
  checker::Checker checker_;
  Portfolio portfolio_;

  // Of the solve under way.
  Clock::time_point began_;
  Clock::time_point next_progress_;
  std::optional<solver::Cost> reported_;
  std::optional<rail::Seconds> now_;
};

// One solve under one `max_delay`. It leaves the board without a solution only if that limit is
// broken by the fallback, and then gives up at half time so that a wider limit gets its turn.
std::unique_ptr<solver::Board> Rescheduler::State::Attempt(const rail::Settings& settings,
                                                           Clock::time_point deadline,
                                                           const SolveOptions& options) {
  solver::Baseline& baseline = *baseline_;
  std::optional<solver::Solution> fallback;
  if (baseline.valid()) fallback = baseline.Fallback();
  const std::optional<solver::Root> root = baseline.Relax();
  const struct Restorer {
    solver::Baseline& baseline;
    ~Restorer() { baseline.Restore(); }
  } restorer{baseline};
  auto board = std::make_unique<solver::Board>(root ? root->mark.cost : solver::Cost::Infinite());
  if (!root) return board;

  const solver::Author author = fallback ? solver::Author::kPropagation : solver::Author::kGreedy;
  if (settings.method == rail::Method::kFirstCome) {
    solver::Path path(baseline.finder(), *root);
    const auto in_time = [&] { return Clock::now() < deadline && !options.stop.stop_requested(); };
    if (auto solution = solver::ServeFirstComeFirst(path, in_time)) {
      board->Offer(*std::move(solution), solver::Author::kFirstCome);
      return board;
    }
  }
  if (fallback && baseline.Punctual(*fallback)) board->Offer(*fallback, author);
  if (fallback && IsYardstick(settings.method)) return board;
  if (root->conflicts.empty() && board->cost() > root->mark.cost) {
    if (auto solution = solver::Path(baseline.finder(), *root).Assign()) {
      board->Offer(*std::move(solution), solver::Author::kPropagation);
    }
  }
  if (board->cost() == root->mark.cost) return board;
  if (!fallback) {
    fallback = baseline.Fallback();
    if (baseline.Punctual(*fallback)) board->Offer(*fallback, author);
  }

  const Clock::time_point half_time = Clock::now() + (deadline - Clock::now()) / 2;
  bool going = true;
  const solver::KeepGoing keep_going = [&] {
    const Clock::time_point now = Clock::now();
    going = going && now < deadline && !options.stop.stop_requested() &&
            (now < half_time || board->cost() < solver::Cost::Infinite());
    if (going && options.on_progress && now >= next_progress_) {
      solver::Board::Standing standing = board->standing();
      const solver::Solution& best = standing.best ? *standing.best : *fallback;
      if (!reported_ || best.cost.proven_part() < *reported_) {
        if (!standing.best)
          standing = {.best = nullptr, .bound = root->mark.cost, .found_by = author};
        options.on_progress(
            Publish(best, standing, standing.best ? settings.max_delay : std::nullopt));
        reported_ = best.cost.proven_part();
        next_progress_ = Clock::now() + options.progress_interval;
      }
    }
    return going;
  };
  if (keep_going()) {
    portfolio_.Run(
        {settings.method, options.threads, deadline, baseline.finder(), *root, *board, keep_going});
  }
  return board;
}

Rescheduler::Rescheduler(std::shared_ptr<const rail::Timetable> timetable,
                         const rail::Settings& settings)
    : state_(std::make_unique<State>(std::move(timetable), settings)) {}

Rescheduler::~Rescheduler() = default;

void Rescheduler::Apply(const rail::Event& event) { state_->Apply(event); }

bool Rescheduler::Advance(rail::Seconds wall) {
  state_->situation().Advance(wall);
  return true;
}
const rail::Situation& Rescheduler::situation() const { return state_->situation(); }
void Rescheduler::Vet(const rail::Event& event) { state_->situation().Check(event); }
void Rescheduler::Configure(const rail::Settings& settings) { state_->Configure(settings); }

void Rescheduler::Resume(const rail::Schedule& published) { state_->Resume(published); }

rail::Schedule Rescheduler::Solve(const SolveOptions& options) { return state_->Solve(options); }

void Rescheduler::WriteReferenceLp(std::ostream& out) { state_->WriteReferenceLp(out); }

}  // namespace meetpass
