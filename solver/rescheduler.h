#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"
#include "solver/rail/timetable.h"

namespace meetpass {

// How many cores the process may use.
int AvailableCores();
// How many of this process's CBC workers have died, other than by being stopped.
std::int64_t CbcWorkerDeaths();

struct SolveOptions {
  // Cores to use, a CBC worker counting as one. Zero means all that are available.
  int threads = 0;
  // Once a stop is requested, Solve returns its best within a few milliseconds of having one.
  std::stop_token stop;
  // A first schedule is sought thoroughly for this long, whatever the stop and the time limit. Then
  // it is found in a hurry, with a warning, and may give up more than it must.
  std::chrono::milliseconds patience{1000};
  // Hears of checked schedules while a solve lasts, on the thread that called Solve: first when it
  // has run for `first_progress`, then of better ones, at most one per `progress_interval`.
  std::function<void(const rail::Schedule&)> on_progress;
  std::chrono::milliseconds first_progress{25};
  std::chrono::milliseconds progress_interval{1000};
};

// Where a day stands.
struct Standpoint {
  std::shared_ptr<const rail::Timetable> timetable;  // Without the extra trains.
  std::vector<rail::Event> events;
  rail::Schedule published;  // It has no trains if nothing is published yet.
  size_t covered = 0;        // How many of the events `published` takes into account.
  bool published_under_wall_clock = false;
  std::optional<rail::Seconds> wall;  // Where the wall clock stands, if it is followed.
};

// Reschedules one territory's day, keeping its work from one event to the next. Not thread-safe.
//
// Each schedule that Solve returns is taken as published: the next solve presumes that the trains
// ran by it until `now`, and breaks ties in its favour.
class Rescheduler {
 public:
  explicit Rescheduler(std::shared_ptr<const rail::Timetable> timetable,
                       const rail::Settings& settings = {});
  ~Rescheduler();

  // Takes effect with the next solve. Throws rail::InputError where rail::Situation does.
  void Apply(const rail::Event& event);
  // Likewise: the wall clock stands at this time of the service day. True if that calls for a
  // solve, as when a train is overdue.
  bool Advance(rail::Seconds wall);
  void Configure(const rail::Settings& settings);

  // Continues from a stored schedule. Call it before the first solve, after applying exactly the
  // events that the schedule took into account, and advancing to its `now` under the wall clock.
  // Only its trains are read. Throws std::runtime_error if it does not fit the timetable or breaks
  // a rule.
  void Resume(const rail::Schedule& published);

  // Brings a new Rescheduler to the standpoint: resumes from its schedule, and applies the events
  // since. If that schedule cannot be resumed, this says why, and the next solve starts from the
  // timetable.
  std::optional<std::string> Continue(const Standpoint& standpoint);

  // The events applied so far.
  const rail::Situation& situation() const;

  // Throws what Apply would throw, or for an override that cannot be met together with all that
  // was applied, rail::InputError of kind kClash that names what is in its way. Applies nothing.
  void Vet(const rail::Event& event);

  // Returns a schedule that has passed the checker, within the time limit or soon after
  // `patience`. If events come before any schedule, the timetable's own conflicts are resolved
  // first, as if that had been published. Throws std::logic_error rather than return a schedule
  // that breaks a rule.
  rail::Schedule Solve(const SolveOptions& options = {});

  // Writes the paper's whole model for the events so far, in CPLEX LP format.
  void WriteReferenceLp(std::ostream& out);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace meetpass
