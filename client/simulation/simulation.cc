#include "client/simulation/simulation.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "client/simulation/incidents.h"
#include "solver/rail/routes.h"

namespace meetpass::simulation {
namespace {

constexpr rail::Seconds kLongestStall = 2 * rail::kMinute;
constexpr rail::Seconds kLongestDetour = 5 * rail::kMinute;

// One train in two schedules.
struct Runs {
  const rail::Train& train;
  const rail::ScheduledTrain& before;
  const rail::ScheduledTrain& after;

  // Those that it runs in both.
  size_t movements() const {
    const size_t run = std::min(before.tracks.size(), after.tracks.size());
    if (before.route == after.route) return run;
    return std::min<size_t>(run, rail::ForkOf(train, before.route, after.route));
  }
  bool changed() const { return &before != &after && before.times != after.times; }
  bool EndsBefore(const Runs& other) const {
    return before.times.back() < other.before.times.front() &&
           after.times.back() < other.after.times.front();
  }
};

// Negative if a's movement goes first, positive if b's does, and zero for a tie or two tracks.
int Order(const rail::ScheduledTrain& a, size_t i, const rail::ScheduledTrain& b, size_t j) {
  const std::pair one(a.times[i], a.times[i + 1]);
  const std::pair other(b.times[j], b.times[j + 1]);
  if (a.tracks[i] != b.tracks[j] || one == other) return 0;
  return one < other ? -1 : 1;
}

bool OrderChanged(const Runs& a, const Runs& b, rail::Seconds limit) {
  if (a.movements() == 0 || b.movements() == 0 || a.EndsBefore(b) || b.EndsBefore(a)) return false;
  for (size_t i = 0; i < a.movements(); ++i) {
    for (size_t j = 0; j < b.movements(); ++j) {
      if (a.train.movements[i].segment == b.train.movements[j].segment &&
          std::min(a.before.times[i], b.before.times[j]) < limit &&
          Order(a.before, i, b.before, j) * Order(a.after, i, b.after, j) < 0) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

rail::Seconds Wire::Send(const rail::Event& event, rail::Seconds time, Dice& dice) {
  if (dice.Percent(rates_.late)) {
    stalled_until_ = std::max(stalled_until_, time + dice.Between(1, kLongestStall));
  }
  rail::Seconds arrival = std::max(time, stalled_until_);
  if (dice.Percent(rates_.reordered)) arrival += dice.Between(1, kLongestDetour);
  Deliver(event, arrival);
  if (dice.Percent(rates_.duplicates)) Deliver(event, arrival + dice.Between(0, kLongestDetour));
  return arrival;
}

std::optional<rail::Seconds> Wire::next_arrival() const {
  if (on_way_.empty()) return std::nullopt;
  return on_way_.begin()->first;
}

std::optional<rail::Event> Wire::Receive(rail::Seconds time) {
  if (on_way_.empty() || on_way_.begin()->first > time) return std::nullopt;
  return std::move(on_way_.extract(on_way_.begin()).mapped());
}

int CountOrderChanges(const rail::Schedule& before, const rail::Schedule& after,
                      rail::Seconds limit) {
  const auto runs = [&](size_t train) {
    return Runs{after.timetable->trains[train], *before.trains[train], *after.trains[train]};
  };
  const size_t trains = std::min(before.trains.size(), after.trains.size());
  int changes = 0;
  for (size_t a = 0; a < trains; ++a) {
    if (!runs(a).changed()) continue;
    for (size_t b = 0; b < trains; ++b) {
      const bool counted = b <= a && runs(b).changed();
      if (!counted && OrderChanged(runs(a), runs(b), limit)) ++changes;
    }
  }
  return changes;
}

using rail::Seconds;

Simulation::Simulation(std::shared_ptr<const rail::Timetable> timetable, const Scenario& scenario,
                       Adviser& adviser)
    : scenario_(scenario),
      adviser_(adviser),
      railway_(std::move(timetable), scenario),
      wire_(scenario.rates) {
  const std::vector<rail::Event> incidents = DrawIncidents(scenario, railway_.timetable());
  incidents_.assign(incidents.begin(), incidents.end());
  Exchange();
}

std::optional<Seconds> Simulation::NextUnbounded() const {
  std::optional<Seconds> next = wire_.next_arrival();
  const auto consider = [&](Seconds time) { next = std::min(time, next.value_or(time)); };
  if (!incidents_.empty()) consider(*incidents_.front().time);
  if (const auto move = railway_.NextMove(clock_)) consider(move->time);
  return next;
}

std::optional<Seconds> Simulation::Next() const {
  const std::optional<Seconds> next = NextUnbounded();
  return next > scenario_.until ? std::nullopt : next;
}

void Simulation::Step() {
  clock_ = Next().value_or(clock_);
  for (; !incidents_.empty() && incidents_.front().time <= clock_; incidents_.pop_front()) {
    Declare(incidents_.front());
  }
  Exchange();
  for (auto move = railway_.NextMove(clock_); move && move->time == clock_;
       move = railway_.NextMove(clock_)) {
    const Fortune fortune = railway_.next_fortune(move->train);
    railway_.Make(*move);
    if (clock_ >= scenario_.from) ReportMove(move->train, fortune);
  }
  Exchange();
}

void Simulation::Stop() {
  while (const auto event = wire_.Receive(std::numeric_limits<Seconds>::max())) {
    if (event->time <= clock_) Report(*event);
  }
  Exchange();
}

void Simulation::Run() {
  while (Next()) Step();
  Stop();
}

std::vector<rail::TrainIndex> Simulation::Deadlocked() const {
  return NextUnbounded() ? std::vector<rail::TrainIndex>() : railway_.Unfinished();
}

rail::Figures Simulation::Delays() const {
  rail::Figures figures;
  for (rail::TrainIndex train = 0; train < std::ssize(railway_.runs()); ++train) {
    figures += rail::CountDelay(railway_.timetable().trains[train], railway_.runs()[train].times);
  }
  return figures;
}

// True unless it is refused.
bool Simulation::Report(const rail::Event& event) {
  const Receipt receipt = adviser_.Report(event);
  if (receipt.refusal.empty()) {
    ++(receipt.duplicate ? tally_.duplicates : tally_.events);
  } else if (event.is_override()) {
    ++tally_.refused_overrides;
  } else {
    tally_.refusals.push_back(receipt.refusal);
  }
  return receipt.refusal.empty();
}

// An incident is the dispatcher's own news. It is never late, and is dropped if it is refused.
void Simulation::Declare(const rail::Event& incident) {
  if (refused_.contains(incident.replaces)) return;
  if (Report(incident)) {
    railway_.Apply(incident);
  } else {
    refused_.insert(incident.id);
  }
}

// Hands over the reports that have arrived, and takes the advice.
void Simulation::Exchange() {
  while (const auto event = wire_.Receive(clock_)) Report(*event);
  std::shared_ptr<const rail::Schedule> advice = adviser_.Advise();
  const bool is_new = advice != advice_;
  // A stale schedule gets further tries, since the trains that it misplaces move on.
  if (is_new || !adopted_) adopted_ = railway_.Adopt(*advice);
  if (!is_new) return;
  ++tally_.schedules;
  if (!adopted_) ++tally_.stale_schedules;
  if (const int changes = advice_ ? CountOrderChanges(*advice_, *advice) : 0; changes > 0) {
    ++tally_.changing_schedules;
    tally_.order_changes += changes;
    tally_.sudden_changes += CountOrderChanges(*advice_, *advice, clock_ + kShortNotice);
  }
  advice_ = std::move(advice);
}

// Every move is reported as an entering, and some as a leaving too. The last is only a leaving.
void Simulation::ReportMove(rail::TrainIndex train, const Fortune& fortune) {
  constexpr int kPercentReportedTwice = 10;
  const rail::ScheduledTrain& run = railway_.runs()[train];
  const int move = static_cast<int>(run.times.size()) - 1;
  const bool enters = move < std::ssize(run.tracks);
  const std::string id = fmt::format("sim-t{}-m{}", train, move);
  Dice dice(scenario_.seed, Dice::Use::kWire, {train, move});

  if (move > 0 && (!enters || dice.Percent(kPercentReportedTwice))) {
    const rail::Position left{{train, move - 1}, true, run.tracks[move - 1]};
    wire_.Send(railway_.AsReported({.time = clock_, .kind = left, .id = id + "-out"}), clock_,
               dice);
  }
  if (!enters) return;

  rail::Event entered{.time = clock_,
                      .kind = rail::Position{{train, move}, false, run.tracks[move]},
                      .id = id + "-in"};
  entered = railway_.AsReported(std::move(entered));
  if (move > 0) entered.time = std::max(clock_ - fortune.misreported, run.times[move - 1]);
  const Seconds arrival = wire_.Send(entered, clock_, dice);
  if (entered.time != clock_) {
    wire_.Deliver(
        {.time = clock_, .kind = entered.kind, .id = id + "-in-amended", .replaces = entered.id},
        arrival + dice.Between(1, 2 * rail::kMinute));
  }
  ReportDelay({train, move}, id + "-delay", dice);
}

void Simulation::ReportDelay(rail::Visit visit, const std::string& id, Dice& dice) {
  using enum Fortune::Notice;
  const Fortune& fortune = railway_.next_fortune(visit.train);
  if (fortune.notice == kNone) return;
  rail::Disturbance disturbance{visit.train, visit.movement};
  if (fortune.notice == kUntil) {
    disturbance.until = clock_ + railway_.timetable().MovementOf(visit).length() + fortune.delay;
  } else {
    disturbance.duration = fortune.notice == kEstimate ? fortune.estimate : fortune.delay;
  }
  const Seconds arrival = wire_.Send(
      railway_.AsReported({.time = clock_, .kind = disturbance, .id = id}), clock_, dice);
  if (fortune.notice != kEstimate) return;

  rail::Event amended{.time = clock_ + fortune.estimate / 3,
                      .kind = rail::Withdrawal{},
                      .id = id + "-amended",
                      .replaces = id};
  disturbance.duration = fortune.delay;
  if (fortune.delay > 0) amended.kind = disturbance;
  wire_.Deliver(railway_.AsReported(amended), std::max(arrival, *amended.time));
}

}  // namespace meetpass::simulation
