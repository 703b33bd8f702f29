#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "client/simulation/adviser.h"
#include "client/simulation/fortune.h"
#include "client/simulation/railway.h"
#include "client/simulation/scenario.h"
#include "solver/rail/event.h"
#include "solver/rail/schedule.h"

namespace meetpass::simulation {

// The reports on their way from the CTC. It delays, reorders and repeats them, and loses none.
class Wire {
 public:
  explicit Wire(const Rates& rates) : rates_(rates) {}

  // Sends an event at `time`, which never falls. Returns when it first arrives.
  rail::Seconds Send(const rail::Event& event, rail::Seconds time, Dice& dice);
  // Makes an event arrive at `time`, after all that are already due by then.
  void Deliver(const rail::Event& event, rail::Seconds time) { on_way_.emplace(time, event); }

  std::optional<rail::Seconds> next_arrival() const;
  // The next that has arrived by `time`.
  std::optional<rail::Event> Receive(rail::Seconds time);

 private:
  Rates rates_;
  rail::Seconds stalled_until_ = 0;
  std::multimap<rail::Seconds, rail::Event> on_way_;
};

// The pairs of trains that share a track of some segment in both schedules, and use it in one order
// in `before` and in the other in `after`. A meet that moves by several stations counts once.
// Only tracks that `before` has one of the two enter before `limit` are looked at.
int CountOrderChanges(const rail::Schedule& before, const rail::Schedule& after,
                      rail::Seconds limit = std::numeric_limits<rail::Seconds>::max());

inline constexpr rail::Seconds kShortNotice = 10 * rail::kMinute;

struct Tally {
  std::int64_t events = 0;  // Accepted, each once.
  std::int64_t duplicates = 0;
  std::int64_t refused_overrides = 0;
  // Why other events were refused. A sound adviser that hears from nobody else refuses none.
  std::vector<std::string> refusals;
  std::int64_t schedules = 0;
  std::int64_t stale_schedules = 0;     // At odds with where the trains were, when they came.
  std::int64_t order_changes = 0;       // From each schedule to the next, by CountOrderChanges.
  std::int64_t sudden_changes = 0;      // Of those, the ones with less than kShortNotice.
  std::int64_t changing_schedules = 0;  // That change an order.
};

// A CTC's day: it runs the trains by the adviser's schedules, and reports to it. The clock stands
// still while the adviser works. What the adviser throws passes through.
class Simulation {
 public:
  // The adviser has heard of no event yet, and outlives this.
  Simulation(std::shared_ptr<const rail::Timetable> timetable, const Scenario& scenario,
             Adviser& adviser);

  // When the next thing happens. Nothing at the end of the day or the scenario, or in a deadlock.
  std::optional<rail::Seconds> Next() const;
  // Advances to Next(), and does all that is due then.
  void Step();
  // Ends the day where it stands: the reports that are still on their way arrive.
  void Stop();
  // All three, to the end.
  void Run();

  rail::Seconds clock() const { return clock_; }
  const Railway& railway() const { return railway_; }
  const rail::Schedule& advice() const { return *advice_; }
  const Tally& tally() const { return tally_; }
  bool has_reports_on_way() const { return wire_.next_arrival().has_value(); }
  // The trains that have moves left although nothing more can happen.
  std::vector<rail::TrainIndex> Deadlocked() const;
  // Of the movements that have truly ended.
  rail::Figures Delays() const;

 private:
  std::optional<rail::Seconds> NextUnbounded() const;
  bool Report(const rail::Event& event);
  void Declare(const rail::Event& incident);
  void Exchange();
  void ReportMove(rail::TrainIndex train, const Fortune& fortune);
  void ReportDelay(rail::Visit visit, const std::string& id, Dice& dice);

  Scenario scenario_;
  Adviser& adviser_;
  Railway railway_;
  Wire wire_;
  std::deque<rail::Event> incidents_;  // Those to come.
  std::set<std::string> refused_;      // The ids of incidents.
  rail::Seconds clock_ = 0;
  std::shared_ptr<const rail::Schedule> advice_;
  bool adopted_ = false;
  Tally tally_;
};

}  // namespace meetpass::simulation
