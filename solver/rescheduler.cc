#include "solver/rescheduler.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "solver/advice/instructions.h"
#include "solver/advice/proposals.h"
#include "solver/advice/vetting.h"
#include "solver/day/day.h"
#include "solver/day/diversions/routed_day.h"
#include "solver/engine/milp/worker.h"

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

}  // namespace

int AvailableCores() { return engine::ThreadsFor(0); }
std::int64_t CbcWorkerDeaths() { return milp::WorkerDeaths(); }

// A day, and the advice that goes with its schedules.
class Rescheduler::State {
 public:
  State(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings)
      : day_(std::move(timetable), settings) {}

  day::Day& day() { return day_; }

  bool Advance(rail::Seconds wall) {
    return day_.Advance(wall) ||
           (first_instruction_ && *first_instruction_ < wall - day_.settings().report_grace);
  }

  void Vet(const rail::Event& event) {
    const rail::Situation& situation = day_.situation();
    situation.Check(event);
    if (!event.is_override()) return;
    day_.ResolveTimetable({});
    advice::VetOverride(
        {situation, day_.settings(), day_.planner().Courses(situation), day_.has_news()}, event,
        Clock::now() + advice::kVettingTime);
  }

  rail::Schedule Solve(const SolveOptions& options) {
    const Clock::time_point began = Clock::now();
    const rail::Settings& settings = day_.settings();
    const auto advised = [&](rail::Schedule schedule) {
      traffic_.Follow(schedule);
      schedule.instructions =
          advice::Instruct(*day::RoutedSituation(day_.situation(), schedule), settings, traffic_);
      schedule.summary.solve_time = Clock::now() - began;
      return schedule;
    };
    rail::Schedule schedule = day_.Solve(
        {.deadline = began + settings.time_limit - advice::kMostProposals * ProposalTime(settings),
         .threads = options.threads,
         .stop = options.stop,
         .next_progress =
             options.on_progress ? began + options.first_progress : Clock::time_point::max(),
         .progress_interval = options.progress_interval,
         .patience = options.patience},
        [&](rail::Schedule interim) { options.on_progress(advised(std::move(interim))); });
    if (!schedule.summary.reused) proposals_ = Propose(schedule, options);
    schedule.proposals = proposals_;
    schedule = advised(std::move(schedule));
    first_instruction_.reset();
    if (!schedule.instructions.empty()) first_instruction_ = schedule.instructions.front().time;
    return schedule;
  }

 private:
  std::vector<rail::Proposal> Propose(const rail::Schedule& schedule, const SolveOptions& options) {
    const rail::Settings& settings = day_.settings();
    if (!settings.cancel_threshold) return {};
    const auto solve_with = [&](rail::Cancellation cut) {
      rail::Situation other = day_.situation();
      const rail::Event event =
          rail::Renumber(*schedule.timetable, {.kind = cut}, *other.timetable());
      other.Apply(event);
      return day_.planner().Try(
          other, {&event, 1}, settings,
          {Clock::now() + ProposalTime(settings), options.threads, options.stop});
    };
    std::vector<rail::Proposal> proposals;
    if (!options.stop.stop_requested())
      proposals = advice::Propose(*day::RoutedSituation(day_.situation(), schedule), settings,
                                  schedule, solve_with);
    if (options.stop.stop_requested()) day_.Unsettle();
    return proposals;
  }

  day::Day day_;
  day::Traffic traffic_;
  // Of the published schedule.
  std::vector<rail::Proposal> proposals_;
  std::optional<rail::Seconds> first_instruction_;
};

Rescheduler::Rescheduler(std::shared_ptr<const rail::Timetable> timetable,
                         const rail::Settings& settings)
    : state_(std::make_unique<State>(std::move(timetable), settings)) {}

Rescheduler::~Rescheduler() = default;

void Rescheduler::Apply(const rail::Event& event) { state_->day().Apply(event); }
bool Rescheduler::Advance(rail::Seconds wall) { return state_->Advance(wall); }
void Rescheduler::Configure(const rail::Settings& settings) { state_->day().Configure(settings); }
void Rescheduler::Resume(const rail::Schedule& published) { state_->day().Resume(published); }

std::optional<std::string> Rescheduler::Continue(const Standpoint& standpoint) {
  std::span<const rail::Event> events = standpoint.events;
  std::optional<std::string> rejection;
  if (const rail::Schedule& published = standpoint.published; !published.trains.empty()) {
    for (const rail::Event& event : events.first(standpoint.covered)) Apply(event);
    if (standpoint.published_under_wall_clock && standpoint.wall && published.now)
      Advance(*published.now);
    try {
      Resume(published);
      events = events.subspan(standpoint.covered);
    } catch (const std::runtime_error& error) {
      rejection = error.what();
      state_ = std::make_unique<State>(standpoint.timetable, state_->day().settings());
    }
  }
  for (const rail::Event& event : events) Apply(event);
  if (standpoint.wall) Advance(*standpoint.wall);
  return rejection;
}

const rail::Situation& Rescheduler::situation() const { return state_->day().situation(); }
void Rescheduler::Vet(const rail::Event& event) { state_->Vet(event); }
rail::Schedule Rescheduler::Solve(const SolveOptions& options) { return state_->Solve(options); }
void Rescheduler::WriteReferenceLp(std::ostream& out) { state_->day().WriteReferenceLp(out); }

}  // namespace meetpass
