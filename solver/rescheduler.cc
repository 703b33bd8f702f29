#include "solver/rescheduler.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "solver/advice/instructions.h"
#include "solver/advice/proposals.h"
#include "solver/advice/vetting.h"
#include "solver/checker/checker.h"
#include "solver/day/alerts.h"
#include "solver/day/bases.h"
#include "solver/day/confirmation.h"
#include "solver/day/planner.h"
#include "solver/day/replay.h"
#include "solver/engine/milp/worker.h"
#include "solver/rail/routes.h"

namespace meetpass {
namespace {

using Clock = std::chrono::steady_clock;

// For the solve behind each proposal. It comes out of the time limit, but takes no more than half.
constexpr std::chrono::milliseconds kProposalTime(100);

Clock::duration ProposalTime(const rail::Settings& settings) {
  if (!settings.cancel_threshold) return {};
  return std::min<Clock::duration>(
      kProposalTime, Clock::duration(settings.time_limit) / (2 * advice::kMostProposals));
}

auto ValueOf(const rail::Schedule& schedule) {
  return std::pair(schedule.summary.objective_value, schedule.summary.figures.total_delay);
}

// Of two schedules for the same events.
bool HaveOnePast(const rail::Schedule& one, const rail::Schedule& other) {
  const auto past = [&](const std::shared_ptr<const rail::ScheduledTrain>& run) {
    const auto end = std::ranges::lower_bound(run->times, one.now.value_or(0));
    return std::vector(run->times.begin(), end);
  };
  return std::ranges::equal(one.trains, other.trains, {}, past, past);
}

}  // namespace

int AvailableCores() { return engine::ThreadsFor(0); }
std::int64_t CbcWorkerDeaths() { return milp::WorkerDeaths(); }

class Rescheduler::State {
 public:
  State(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings)
      : timetable_(std::move(timetable)),
        settings_(settings),
        situation_(timetable_),
        checker_(timetable_),
        offers_diversions_(rail::OffersDiversions(*timetable_)) {}

  const rail::Situation& situation() const { return situation_; }

  void Apply(const rail::Event& event) {
    day::Replay::Before before;
    if (const rail::Event* replaced = situation_.Replaced(event)) before.replaced = *replaced;
    if (situation_.is_timed()) before.clock = situation_.now();
    if (const auto* position = event.as<rail::Position>()) {
      before.events = situation_.news(position->visit.train).events;
      before.overdue = planner_.IsOverdue(position->visit.train);
    }
    const day::Outlook outlook = day::OutlookAfter(event, situation_);
    situation_.Apply(event);
    replay_.Note(situation_, event, before);
    pending_.push_back(
        {event, std::move(before.replaced), day::OutlookAfter(event, situation_) == outlook});
  }

  bool Advance(rail::Seconds wall) {
    situation_.Advance(wall);
    wall_ = std::max(wall, wall_.value_or(0));
    if (!last_) return true;
    const bool outdated = !last_->instructions.empty() &&
                          last_->instructions.front().time < wall - settings_.report_grace;
    return outdated || ClockDemandsSolve(OnRoutesOf(*last_));
  }

  void Configure(const rail::Settings& settings) {
    settled_ &= settings == settings_;
    settings_ = settings;
  }

  void Resume(const rail::Schedule& published) {
    TakePending();
    rail::Schedule schedule{
        .now = situation_.now(), .trains = published.trains, .timetable = situation_.timetable()};
    if (const auto breaches = checker_.Resume(schedule); !breaches.empty()) {
      throw std::runtime_error("the stored schedule breaks a rule: " + breaches.front().message);
    }
    schedule.timetable = rail::OnRoutes(schedule.timetable, rail::RoutesOf(schedule.trains));
    planner_.Resume(situation_, schedule);
    replay_.Remember(situation_, schedule);
    last_ = std::move(schedule);
    settled_ = false;
  }

  void Vet(const rail::Event& event) {
    situation_.Check(event);
    if (!event.is_override()) return;
    ResolveTimetable({});
    advice::VetOverride({situation_, settings_, planner_.published(), !pending_.empty()}, event,
                        Clock::now() + advice::kVettingTime);
  }

  rail::Schedule Solve(const SolveOptions& options) {
    began_ = Clock::now();
    if (!pending_.empty() || wall_) ResolveTimetable(options);
    const bool reusable = NewsChangesNothing();
    TakePending();
    if (reusable) {
      planner_.Confirm(situation_);
      rail::Schedule schedule = *last_;
      schedule.now = situation_.now();
      schedule.summary.reused = true;
      schedule.summary.effort = {};
      return Publish(std::move(schedule));
    }
    day::Budget budget{
        began_ + settings_.time_limit - advice::kMostProposals * ProposalTime(settings_),
        options.threads, options.stop};
    budget.patience = options.patience;
    ReplayIfNeeded(budget);
    if (options.on_progress) budget.next_progress = began_ + options.first_progress;
    budget.progress_interval = options.progress_interval;
    rail::Schedule schedule = planner_.Solve(
        situation_, settings_, budget,
        [&](rail::Schedule interim) { options.on_progress(Finish(std::move(interim))); });
    if (settings_.cancel_threshold && !options.stop.stop_requested()) {
      schedule.proposals =
          advice::Propose(OnRoutesOf(schedule), settings_, schedule, [&](rail::Cancellation cut) {
            rail::Situation other = situation_;
            other.Apply(rail::Renumber(*schedule.timetable, {.kind = cut}, *other.timetable()));
            return planner_.Try(
                other, settings_,
                {Clock::now() + ProposalTime(settings_), options.threads, options.stop});
          });
    }
    settled_ = !options.stop.stop_requested() ||
               (schedule.summary.proved_by && !settings_.cancel_threshold);
    return Publish(std::move(schedule));
  }

  void WriteReferenceLp(std::ostream& out) {
    ResolveTimetable({});
    TakePending();
    planner_.WriteReferenceLp(situation_, settings_, out);
    settled_ = false;
  }

 private:
  struct Pending {
    rail::Event event;
    std::optional<rail::Event> replaced;
    bool same_outlook = false;
  };

  // Takes the past that there would have been without the mistakes, in half of the budget.
  void ReplayIfNeeded(const day::Budget& budget) {
    const day::Replay::Need need = replay_.need();
    if (need == day::Replay::Need::kNone) return;
    const auto share = [&](int parts) {
      day::Budget part = budget;
      part.deadline = Clock::now() + (budget.deadline - began_) / parts;
      return part;
    };
    day::Planner planner = replay_.Run(situation_, settings_, share(4));
    const auto outcome = [&](const day::Planner& any) {
      return any.Try(situation_, settings_, share(8));
    };
    if (need == day::Replay::Need::kIfBetter &&
        ValueOf(outcome(planner_)) <= ValueOf(outcome(planner)))
      return;
    // A mistake that has left no mark on the past is no reason to break a commitment.
    if (settings_.commitment_window > 0 && HaveOnePast(outcome(planner_), outcome(planner))) return;
    planner_ = std::move(planner);
    replayed_ = true;
  }

  // Events presume a published schedule.
  void ResolveTimetable(const SolveOptions& options) {
    if (planner_.has_published()) return;
    const rail::Situation untroubled(timetable_);
    day::Budget budget{Clock::now() + settings_.time_limit / 2, options.threads, options.stop};
    last_ = planner_.Solve(untroubled, settings_, budget, nullptr);
    Check(*last_);
    replay_.Begin(*last_);
  }

  void TakePending() {
    for (const auto& [event, replaced, same_outlook] : std::exchange(pending_, {})) {
      checker_.Apply(event);
      planner_.Note(event, replaced ? &*replaced : nullptr);
    }
    if (wall_) checker_.Advance(*std::exchange(wall_, std::nullopt));
  }

  // The situation with the trains on the schedule's routes. It is good until the next call.
  const rail::Situation& OnRoutesOf(const rail::Schedule& schedule) {
    if (!offers_diversions_) return situation_;
    auto timetable = rail::OnRoutes(situation_.timetable(), rail::RoutesOf(schedule.trains));
    if (timetable == situation_.timetable()) return situation_;
    return routed_.emplace(situation_.On(std::move(timetable)));
  }

  // `routed` is the situation on the routes of `last_`.
  bool ClockDemandsSolve(const rail::Situation& routed) const {
    return day::IsOvertakenByTheClock(*last_, routed, settings_) ||
           planner_.HorizonMoves(situation_, settings_);
  }

  bool NewsChangesNothing() {
    const auto is_fleeting = [](const rail::Alert& alert) {
      return alert.kind == rail::Alert::Kind::kDeadlock ||
             alert.kind == rail::Alert::Kind::kOverdue;
    };
    if (!settled_ || (pending_.empty() && !wall_) || situation_.now() < last_->now ||
        replay_.need() != day::Replay::Need::kNone ||
        std::ranges::any_of(last_->alerts, is_fleeting)) {
      return false;
    }
    const rail::Situation& routed = OnRoutesOf(*last_);
    const auto bears_out = [&](const Pending& news) {
      return news.same_outlook &&
             day::BearsOut(rail::Renumber(*situation_.timetable(), news.event, *routed.timetable()),
                           *last_, routed);
    };
    return std::ranges::all_of(pending_, bears_out) && !ClockDemandsSolve(routed);
  }

  void Check(const rail::Schedule& schedule) {
    if (const auto breaches = checker_.Accept(schedule, settings_); !breaches.empty()) {
      throw std::logic_error(fmt::format("the checker refused a schedule under rule {}: {}",
                                         breaches.front().rule, breaches.front().message));
    }
  }

  rail::Schedule Finish(rail::Schedule schedule) {
    const rail::Situation& routed = OnRoutesOf(schedule);
    bases_.Mark(routed, schedule);
    if (replayed_) day::AlertOfChangesWithin(settings_.commitment_window, *last_, schedule);
    Check(schedule);
    traffic_.Follow(schedule);
    schedule.instructions = advice::Instruct(routed, settings_, traffic_);
    schedule.summary.solve_time = Clock::now() - began_;
    return schedule;
  }

  rail::Schedule Publish(rail::Schedule schedule) {
    last_ = Finish(std::move(schedule));
    replayed_ = false;
    replay_.Remember(situation_, *last_);
    return *last_;
  }

  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Settings settings_;
  rail::Situation situation_;
  // In the situation, but not yet in the planner or the checker.
  std::vector<Pending> pending_;
  std::optional<rail::Seconds> wall_;
  day::Planner planner_;
  day::Replay replay_;
  bool replayed_ = false;  // The solve under way does not go on from `last_`.
  day::Bases bases_;
  checker::Checker checker_;
  const bool offers_diversions_;
  std::optional<rail::Situation> routed_;
  advice::Traffic traffic_;
  std::optional<rail::Schedule> last_;
  bool settled_ = false;  // Solving again, with no news, would not improve on `last_`.
  Clock::time_point began_;
};

Rescheduler::Rescheduler(std::shared_ptr<const rail::Timetable> timetable,
                         const rail::Settings& settings)
    : state_(std::make_unique<State>(std::move(timetable), settings)) {}

Rescheduler::~Rescheduler() = default;

void Rescheduler::Apply(const rail::Event& event) { state_->Apply(event); }
bool Rescheduler::Advance(rail::Seconds wall) { return state_->Advance(wall); }
void Rescheduler::Configure(const rail::Settings& settings) { state_->Configure(settings); }
void Rescheduler::Resume(const rail::Schedule& published) { state_->Resume(published); }
const rail::Situation& Rescheduler::situation() const { return state_->situation(); }
void Rescheduler::Vet(const rail::Event& event) { state_->Vet(event); }
rail::Schedule Rescheduler::Solve(const SolveOptions& options) { return state_->Solve(options); }
void Rescheduler::WriteReferenceLp(std::ostream& out) { state_->WriteReferenceLp(out); }

}  // namespace meetpass
