#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "server/storage/store.h"
#include "server/territory/day.h"
#include "server/territory/limits.h"
#include "server/territory/publisher.h"
#include "server/territory/solve_loop.h"
#include "server/territory/work_queue.h"

namespace meetpass::server {

// One railway from day to day: its events, settings and schedules. Thread-safe.
class Territory {
 public:
  struct Reported {
    Receipt receipt;
    Coverage coverage;  // What a schedule must cover to take the event into account.
  };
  struct Configured {
    rail::Settings settings;
    Coverage coverage;
  };
  struct Loaded {
    std::uint64_t revision = 0;
    bool unchanged = false;
    DayId day = 0;
  };

  // `solver` is the one that found the day's latest schedule, or null.
  Territory(Store& store, SolverFactory make_solver, std::optional<WallClock> wall_clock,
            const Limits& limits, Day day, std::unique_ptr<Solver> solver);
  ~Territory();

  // These never wait for a solve or the disk.
  const std::string& id() const { return id_; }
  Subscribers& subscribers() { return publisher_.subscribers(); }
  const Meter& meter() { return publisher_.meter(); }
  Day day() const;
  // Runs the task on one of the territory's threads, for callers that must not wait themselves. One
  // that reports an override has a thread apart, so that its vetting holds up no feed.
  void Post(std::function<void()> task, bool is_override = false) {
    (is_override ? vetting_ : intake_).Post(std::move(task));
  }

  // These wait for the disk, and Report for the vetting of an override. They throw
  // rail::InputError, Refusal or StorageError, and have then changed nothing.
  Reported Report(const v1::Event& event, const Sender& sender = {}, const DayMeant& meant = {});
  Configured Configure(const v1::Settings& changes);
  Loaded Load(const std::shared_ptr<const LoadedTimetable>& loaded, bool replace);
  // Throws the Refusal that Load would.
  void CheckLoad(const LoadedTimetable& loaded, bool replace) const;

  // Both end the territory's threads, subscriptions and waits, so neither is for a posted task.
  // Every later change is refused.
  void Delete();
  void Close(const Refusal& reason);

 private:
  void CheckOpen() const;
  void CheckReplaceable(bool replace) const;
  void Vet(const v1::Event& message, std::unique_lock<std::mutex>& lock);
  // Makes the log and the settings those of `day()`, and tells the solver.
  void Commit(const VersionedSettings& settings);
  void StartDay(Day day, std::unique_ptr<Solver> solver);

  const std::string id_;
  Store& store_;
  const SolverFactory make_solver_;
  const std::optional<WallClock> wall_clock_;
  Publisher publisher_;
  WorkQueue intake_;
  WorkQueue vetting_;

  std::mutex override_mutex_;  // Held from vetting an override to storing it, and taken first.
  std::mutex change_mutex_;    // Held through each change, its write included.
  std::optional<Refusal> closed_;
  EventQuota quota_;
  std::optional<EventLog> log_;
  std::unique_ptr<SolveLoop> loop_;

  // Written under `change_mutex_` too. Its schedule is the one that the day began or resumed with.
  mutable std::mutex day_mutex_;
  Day day_;
};

}  // namespace meetpass::server
