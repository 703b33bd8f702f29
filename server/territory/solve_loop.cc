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
                     std::unique_ptr<Solver> solver, std::vector<rail::Event> events,
                     const VersionedSettings& settings, std::optional<DayClock> clock)
    : publisher_(publisher),
      timer_(timer),
      make_solver_(std::move(make_solver)),
      clock_(std::move(clock)),
      published_(publisher.audience().latest()->content()),
      day_(published_.coverage.day),
      events_(std::move(events)),
      settings_(settings),
      solver_(std::move(solver)),
      given_to_solver_(published_.coverage),
      new_settings_(settings),
      due_(published_.head.summary().solving() || !published_.coverage.Includes(coverage()) ||
           (!solver_ && (published_.wall_clock || clock_))),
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

void SolveLoop::Add(const rail::Event& event) {
  std::unique_lock lock(mutex_);
  new_events_.push_back(event);
  Wake(std::move(lock));
}

void SolveLoop::Configure(const VersionedSettings& settings) {
  std::unique_lock lock(mutex_);
  new_settings_ = settings;
  Wake(std::move(lock));
}

void SolveLoop::Wake(std::unique_lock<std::mutex> lock) {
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
        spdlog::error("{}: {}: {}", published_.head.territory(), kSolverFailed, error.what());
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
  while (clock_ && !changed_.wait_for(lock, clock_->tick(), woken)) {
    lock.unlock();
    const bool due = Tick();
    lock.lock();
    due_ = due_ || due;
  }
  changed_.wait(lock, woken);
  if (ending_) return std::nullopt;
  due_ = false;
  events_.insert(events_.end(), new_events_.begin(), new_events_.end());
  new_events_.clear();
  settings_ = new_settings_;
  return running_.emplace().get_token();
}

bool SolveLoop::Tick() {
  if (!clock_ || !solver_) return false;
  const rail::Seconds now = clock_->Now();
  if (std::exchange(last_tick_, now) == now) return false;
  if (now == clock_->end()) {
    spdlog::warn("{}: the service day {} is long over, and its clock stands at {}; load the next",
                 published_.head.territory(), published_.loaded->message.service_date(),
                 rail::FormatClockTime(now));
  }
  try {
    return solver_->Advance(now);
  } catch (const std::exception& error) {
    spdlog::error("{}: {}: {}", published_.head.territory(), kSolverFailed, error.what());
    solver_.reset();
    return true;
  }
}

// Brings a new solver to the last published schedule.
void SolveLoop::Resume() {
  ResumedSolver resumed =
      ResumeSolver(make_solver_, settings_.values, published_, events_, clock_.has_value());
  solver_ = std::move(resumed.solver);
  given_to_solver_ = {day_, resumed.events, settings_.version};
  if (!resumed.rejection) return;
  spdlog::error("{}: cannot continue from the last schedule, so solving the day afresh: {}",
                published_.head.territory(), *resumed.rejection);
  const std::lock_guard lock(mutex_);
  if (!running_) due_ = true;
}

Draft SolveLoop::Solve(const std::stop_token& stop) {
  if (given_to_solver_.settings_version != settings_.version) solver_->Configure(settings_.values);
  for (size_t i = given_to_solver_.events; i < events_.size(); ++i) solver_->Apply(events_[i]);
  given_to_solver_ = coverage();
  if (clock_) solver_->Advance(clock_->Now());

  SolveOptions options;
  options.stop = stop;
  options.on_progress = [&](const rail::Schedule& schedule) {
    Draft draft = MakeDraft(published_.loaded, coverage(), clock_.has_value(), schedule, true);
    try {
      publisher_.Publish(draft);
      published_ = std::move(draft);
    } catch (const StorageError& error) {
      spdlog::error("{}: an interim schedule is withheld: {}", draft.head.territory(),
                    error.what());
    }
  };
  const auto began = Meter::Clock::now();
  const rail::Schedule schedule = solver_->Solve(std::move(options));
  publisher_.meter().NoteSolve(Meter::Clock::now() - began);
  const bool unfinished = stop.stop_requested() && !schedule.summary.proved_by;
  return MakeDraft(published_.loaded, coverage(), clock_.has_value(), schedule, unfinished);
}

// Subscribers hear of it through a warning on the last good schedule.
void SolveLoop::ReportFailure(const std::string& cause) {
  const std::string message =
      fmt::format("{} after event {}: {}", kSolverFailed, events_.size(), cause);
  Draft notice = published_;
  v1::Summary& summary = *notice.head.mutable_summary();
  summary.set_solving(false);
  summary.set_reused(false);
  if (!summary.warnings().empty() && summary.warnings().rbegin()->starts_with(kSolverFailed)) {
    summary.mutable_warnings()->RemoveLast();
  }
  summary.add_warnings(message);
  PublishPersistently(notice);
  publisher_.audience().Fail(coverage(), {Refusal::Code::kInternal, message});
}

// The solver takes its result as published, so it must not solve again until that is so.
void SolveLoop::PublishPersistently(const Draft& draft) {
  constexpr auto kAny = std::numeric_limits<std::uint64_t>::max();
  for (bool first = true;; first = false) {
    try {
      publisher_.Publish(draft);
      published_ = draft;
      return;
    } catch (const StorageError& error) {
      const std::string message = fmt::format("the schedule is withheld for now: {}", error.what());
      if (first) spdlog::error("{}: {}", draft.head.territory(), message);
      publisher_.audience().Fail({day_, kAny, kAny}, {Refusal::Code::kUnavailable, message});
    }
    std::unique_lock lock(mutex_);
    if (changed_.wait_for(lock, kStoreRetry, [&] { return ending_; })) return;
  }
}

}  // namespace meetpass::server
