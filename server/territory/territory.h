#pragma once

#include <atomic>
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
  };
  // A copy of all that a schedule is made from, at one moment.
  struct Snapshot {
    std::shared_ptr<const Publication> latest;
    EventLog log;
    rail::Settings settings;
    std::optional<DayClock> clock;
  };

  // `solver` is the one that found the day's latest schedule, or null.
  Territory(Store& store, SolverFactory make_solver, std::optional<WallClock> wall_clock,
            const Limits& limits, RecordedDay day, std::unique_ptr<Solver> solver);
  ~Territory();

  // These never wait for a solve or the disk.
  const std::string& id() const { return id_; }
  Audience& audience() { return publisher_.audience(); }
  const Meter& meter() { return publisher_.meter(); }
  rail::Settings settings() const;
  std::uint64_t event_count() const { return event_count_; }
  // Runs the task on the territory's intake thread, for callers that must not wait themselves.
  void Post(std::function<void()> task) { intake_.Post(std::move(task)); }

  // These wait for the disk. They throw rail::InputError, Refusal or StorageError, and have then
  // changed nothing.
  // An override is vetted on a solver of its own, which goes through the day's events.
  Reported Report(const v1::Event& event, const Sender& sender = {});
  Configured Configure(const v1::Settings& changes);
  Loaded Load(const std::shared_ptr<const LoadedTimetable>& loaded, bool replace);
  // Throws the Refusal that Load would.
  void CheckLoad(const LoadedTimetable& loaded, bool replace) const;
  Snapshot TakeSnapshot();

  // Both end the territory's threads, subscriptions and waits, so neither is for a posted task.
  // Every later change is refused.
  void Delete();
  void Close(const Refusal& reason);

 private:
  void CheckOpen() const;
  void CheckReplaceable(bool replace) const;
  void Vet(const rail::Event& event) const;
  void StartLoop(std::unique_ptr<Solver> solver);
  VersionedSettings versioned_settings() const;

  const std::string id_;
  Store& store_;
  const SolverFactory make_solver_;
  const std::optional<WallClock> wall_clock_;
  Publisher publisher_;
  WorkQueue intake_;

  std::mutex change_mutex_;  // Held through each change, its write included.
  std::optional<Refusal> closed_;
  EventQuota quota_;
  EventLog log_;
  std::optional<DayClock> clock_;
  std::unique_ptr<SolveLoop> loop_;

  // Written under `change_mutex_` too.
  mutable std::mutex settings_mutex_;
  VersionedSettings settings_;
  std::atomic<std::uint64_t> event_count_;
};

}  // namespace meetpass::server
