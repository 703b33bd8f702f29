#include "server/territory/solve_loop.h"

#include <spdlog/spdlog.h>

#include <chrono>
#include <limits>
#include <utility>

namespace meetpass::server {
namespace {

// How long a running solve may keep an event waiting. Most solves end well within it.
constexpr std::chrono::milliseconds kGrace{20};
constexpr std::chrono::milliseconds kStoreRetry{250};
// The second attempt is a new solver's, in case the first had got into a bad state.
constexpr int kAttempts = 2;
constexpr std::string_view kSolverFailed = "the solver failed";

}  // namespace

SolveLoop::SolveLoop(Publisher& publisher, WorkQueue& timer, SolverFactory make_solver,
                     std::unique_ptr<Solver> solver, const Day& day)
    : publisher_(publisher),
      timer_(timer),
      make_solver_(std::move(make_solver)),
      day_(day),
      solver_(std::move(solver)),
      given_to_solver_(day.latest->content().coverage),
      new_events_(day.events),
      new_settings_(day.settings),
      due_(day.latest->solving() || !given_to_solver_.Includes(day.coverage()) ||
           (!solver_ && (day.latest->content().wall_clock || day.clock))),
      thread_([this] { Run(); }) {}

SolveLoop::~SolveLoop() {
  {
    const std::lock_guard lock(mutex_);
    ending_ = true;
    if (running_) running_->request_stop();
  }
  changed_.notify_one();
  thread_.join();
}

void SolveLoop::Update(const Events& events, const VersionedSettings& settings) {
  std::unique_lock lock(mutex_);
  new_events_ = events;
  new_settings_ = settings;
  if (std::exchange(due_, true)) return;
  const auto running = running_;
  lock.unlock();
  changed_.notify_one();
  if (running) timer_.Post([solve = *running]() mutable { solve.request_stop(); }, kGrace);
}

void SolveLoop::Run() {
  if (!solver_) {
    try {
      Resume();
    } catch (const std::exception&) {
      // The solve below tries again, and reports it.
      solver_.reset();
      const std::lock_guard lock(mutex_);
      due_ = true;
    }
  }
  while (const auto stop = NextSolve()) {
    for (int attempt = 1; attempt <= kAttempts; ++attempt) {
      try {
        if (!solver_) Resume();
        PublishPersistently(Solve(*stop));
        break;
      } catch (const std::exception& error) {
        spdlog::error("{}: {}: {}", territory(), kSolverFailed, error.what());
        publisher_.meter().NoteSolverFailure();
        solver_.reset();
        if (attempt == kAttempts) ReportFailure(error.what());
      }
    }
  }
}

std::optional<std::stop_token> SolveLoop::NextSolve() {
  std::unique_lock lock(mutex_);
  running_.reset();
  const auto woken = [&] { return due_ || ending_; };
  while (day_.clock && !changed_.wait_for(lock, day_.clock->tick(), woken)) {
    lock.unlock();
    const bool due = Tick();
    lock.lock();
    due_ = due_ || due;
  }
  changed_.wait(lock, woken);
  if (ending_) return std::nullopt;
  due_ = false;
  day_.events = new_events_;
  day_.settings = new_settings_;
  return running_.emplace().get_token();
}

bool SolveLoop::Tick() {
  if (!day_.clock || !solver_) return false;
  const rail::Seconds now = day_.clock->Now();
  if (std::exchange(last_tick_, now) == now) return false;
  if (now == day_.clock->end()) {
    spdlog::warn("{}: the service day {} is long over, and its clock stands at {}; load the next",
                 territory(), day_.loaded().message.service_date(), rail::FormatClockTime(now));
  }
  try {
    return solver_->Advance(now);
  } catch (const std::exception& error) {
    spdlog::error("{}: {}: {}", territory(), kSolverFailed, error.what());
    solver_.reset();
    return true;
  }
}

// Brings a new solver to the last published schedule.
void SolveLoop::Resume() {
  solver_ = make_solver_(day_.loaded().timetable, day_.settings.values);
  const std::optional<std::string> rejection = solver_->Continue(day_.ToStandpoint());
  given_to_solver_ = day_.coverage();
  if (!rejection) return;
  spdlog::error("{}: cannot continue from the last schedule, so solving the day afresh: {}",
                territory(), *rejection);
  const std::lock_guard lock(mutex_);
  if (!running_) due_ = true;
}

Draft SolveLoop::Solve(const std::stop_token& stop) {
  if (given_to_solver_.settings_version != day_.settings.version)
    solver_->Configure(day_.settings.values);
  for (const Events::Entry* entry : day_.events.After(given_to_solver_.events))
    solver_->Apply(entry->event);
  given_to_solver_ = day_.coverage();
  if (day_.clock) solver_->Advance(day_.clock->Now());

  const auto draft_of = [&](rail::Schedule schedule, bool solving) {
    return MakeDraft(day_.latest->content().loaded, day_.coverage(), day_.clock.has_value(),
                     std::move(schedule), solving);
  };
  SolveOptions options;
  options.stop = stop;
  options.on_progress = [&](const rail::Schedule& schedule) {
    try {
      Draft draft = draft_of(schedule, true);
      Publish(draft);
    } catch (const StorageError& error) {
      spdlog::error("{}: an interim schedule is withheld: {}", territory(), error.what());
    }
  };
  const auto began = Meter::Clock::now();
  rail::Schedule schedule = solver_->Solve(std::move(options));
  publisher_.meter().NoteSolve(Meter::Clock::now() - began);
  const bool unfinished = stop.stop_requested() && !schedule.summary.proved_by;
  return draft_of(std::move(schedule), unfinished);
}

void SolveLoop::Publish(Draft& draft) {
  if (auto publication = publisher_.Publish(draft)) day_.latest = std::move(publication);
}

// Subscribers hear of it through a warning on the last good schedule.
void SolveLoop::ReportFailure(const std::string& cause) {
  const std::string message =
      fmt::format("{} after event {}: {}", kSolverFailed, day_.events.size(), cause);
  Draft notice = day_.latest->content();
  v1::Summary& summary = *notice.head.mutable_summary();
  summary.set_solving(false);
  summary.set_reused(false);
  if (!summary.warnings().empty() && summary.warnings().rbegin()->starts_with(kSolverFailed)) {
    summary.mutable_warnings()->RemoveLast();
  }
  summary.add_warnings(message);
  PublishPersistently(notice);
  publisher_.subscribers().Fail(day_.coverage(), {Refusal::Code::kInternal, message});
}

// The solver takes its result as published, so it must not solve again until that is so.
void SolveLoop::PublishPersistently(Draft draft) {
  constexpr auto kAny = std::numeric_limits<std::uint64_t>::max();
  for (bool first = true;; first = false) {
    try {
      return Publish(draft);
    } catch (const StorageError& error) {
      const std::string message = fmt::format("the schedule is withheld for now: {}", error.what());
      if (first) spdlog::error("{}: {}", territory(), message);
      publisher_.subscribers().Fail({day_.id(), kAny, kAny},
                                    {Refusal::Code::kUnavailable, message});
    }
    std::unique_lock lock(mutex_);
    if (changed_.wait_for(lock, kStoreRetry, [&] { return ending_; })) return;
  }
}

}  // namespace meetpass::server
