#include "client/backtest/backtest.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <set>
#include <utility>

#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"

namespace meetpass::backtest {
namespace {

using importing::RecordedCall;
using importing::RecordedMove;
using importing::RecordedRun;
using rail::Seconds;

// A train that has no forecast is taken to be this far off.
constexpr Seconds kNoForecast = rail::kHour;
// The usual change needs this many observations.
constexpr size_t kFewestChanges = 3;

// A recorded arrival or departure.
struct Report {
  const RecordedRun* run = nullptr;
  size_t call = 0;
  bool departure = false;

  const RecordedMove& move() const {
    return departure ? run->calls[call].departure : run->calls[call].arrival;
  }
  // Early, up to 90 s late, up to 4 minutes late, or later.
  int band() const {
    const Seconds delay = *move().delay;
    return (delay >= 0 ? 1 : 0) + (delay >= 90 ? 1 : 0) + (delay >= 240 ? 1 : 0);
  }
};

// In order of time.
std::vector<Report> ReportsOf(std::span<const RecordedRun> runs) {
  std::vector<Report> reports;
  for (const RecordedRun& run : runs) {
    for (size_t call = 0; call < run.calls.size(); ++call) {
      for (const bool departure : {false, true}) {
        const Report report = {&run, call, departure};
        if (report.move().actual() >= 0) reports.push_back(report);
      }
    }
  }
  std::ranges::stable_sort(reports, {},
                           [](const Report& report) { return *report.move().actual(); });
  return reports;
}

// Calls `visit(call, bin)` for the later recorded arrivals of a train that are within the last bin.
template <typename Visitor>
void ForEachArrivalAfter(const Report& report, Visitor visit) {
  const std::vector<RecordedCall>& calls = report.run->calls;
  for (size_t call = report.call + 1; call < calls.size(); ++call) {
    const Seconds ahead = calls[call].arrival.planned - report.move().planned;
    const auto bin = static_cast<size_t>(std::max<Seconds>(ahead - 1, 0) / kBin);
    if (bin >= kBins) return;
    if (calls[call].arrival.delay) visit(call, bin);
  }
}

importing::Draft PlanOf(const importing::Running& running, std::span<const RecordedRun> runs) {
  importing::Draft draft = {.territory = "backtest"};
  std::map<std::int32_t, importing::StationIndex> stations;
  for (const RecordedRun& run : runs) {
    importing::Trip& trip = draft.trips.emplace_back(importing::Trip{.id = run.train});
    for (const RecordedCall& call : run.calls) {
      const auto [station, added] = stations.emplace(call.station, draft.stations.size());
      const std::string& name = running.stations[call.station];
      if (added) draft.stations.push_back({name, name});
      trip.calls.push_back({station->second, call.arrival.planned, call.departure.planned});
    }
  }
  return draft;
}

}  // namespace

Errors& Errors::operator+=(const Errors& other) {
  count += other.count;
  sum += other.sum;
  far_off += other.far_off;
  return *this;
}

class Backtest::Day {
 public:
  Day(Backtest& backtest, rail::Timetable timetable)
      : backtest_(backtest),
        names_(backtest.running_.stations),
        score_(backtest.score_),
        timetable_(std::make_shared<const rail::Timetable>(std::move(timetable))),
        rescheduler_(timetable_, backtest.options_.settings) {}

  void Run(std::span<const RecordedRun> runs) {
    const std::stop_token& stop = backtest_.options_.stop;
    for (const RecordedRun& run : runs) Locate(run);
    rescheduler_.Solve({.stop = stop});
    for (const Report& report : ReportsOf(runs)) {
      const std::optional<rail::Visit> visit = visits_[report.run][report.call];
      if (!visit || stop.stop_requested()) continue;
      ++score_.reports;
      try {
        rescheduler_.Apply({.time = report.move().actual(),
                            .kind = rail::Position{*visit, report.departure},
                            .id = std::to_string(score_.reports)});
      } catch (const rail::InputError&) {
        ++score_.refused;
        continue;
      }
      const rail::Schedule schedule = rescheduler_.Solve({.stop = stop});
      score_.solve_times.push_back(schedule.summary.solve_time);
      for (const rail::Alert& alert : schedule.alerts) Count(alert);
      ForEachArrivalAfter(report,
                          [&](size_t call, size_t bin) { Judge(schedule, report, call, bin); });
    }
    for (auto& [run, miss] : misses_) score_.misses.push_back(std::move(miss));
  }

 private:
  // A portion that runs coupled to another train has no movements of its own there.
  void Locate(const RecordedRun& run) {
    std::vector<std::optional<rail::Visit>>& visits = visits_[&run];
    visits.resize(run.calls.size());
    const auto train = std::ranges::find(timetable_->trains, run.train, &rail::Train::id);
    if (train == timetable_->trains.end()) return;
    auto next = train->movements.begin();
    for (size_t call = 0; call < run.calls.size(); ++call) {
      const auto found = std::find_if(next, train->movements.end(), [&](const rail::Movement& any) {
        return timetable_->segments[any.segment].id == names_[run.calls[call].station];
      });
      if (found == train->movements.end()) continue;
      visits[call] = {static_cast<rail::TrainIndex>(train - timetable_->trains.begin()),
                      static_cast<rail::MovementIndex>(found - train->movements.begin())};
      next = found + 1;
    }
  }

  void Count(const rail::Alert& alert) {
    using Kind = rail::Alert::Kind;
    const bool aside = alert.kind == Kind::kReportSetAside;
    std::vector<rail::TrainIndex> trains = alert.trains;
    std::ranges::sort(trains);
    if (!alerts_.emplace(alert.kind, trains, aside ? alert.events.front() : "").second) return;
    if (aside) ++score_.set_aside;
    if (alert.kind == Kind::kUnknownLoop) ++score_.unknown_loops;
    if (alert.kind == Kind::kDeadlock) ++score_.deadlocks;
  }

  Seconds UsualChange(const Stretch& stretch) {
    const auto [known, added] = usual_changes_.try_emplace(stretch, 0);
    const auto seen = backtest_.changes_.find(stretch);
    if (added && seen != backtest_.changes_.end() && seen->second.size() >= kFewestChanges) {
      std::vector<std::int32_t>& changes = seen->second;
      std::ranges::sort(changes);
      known->second = (changes[(changes.size() - 1) / 2] + changes[changes.size() / 2]) / 2;
    }
    return known->second;
  }

  void Judge(const rail::Schedule& schedule, const Report& report, size_t call, size_t bin) {
    const std::optional<rail::Visit> visit = visits_[report.run][call];
    if (!visit) return;
    const RecordedCall& later = report.run->calls[call];
    const Seconds actual = *later.arrival.actual();
    const rail::ScheduledTrain& run = *schedule.trains[visit->train];
    const Seconds stays = later.arrival.planned + *report.move().delay;
    const std::array<Seconds, kForecasters> forecasts = {
        visit->movement < std::ssize(run.tracks) ? run.times[visit->movement]
                                                 : actual + kNoForecast,
        stays,
        stays + UsualChange({report.run->calls[report.call].station, report.departure,
                             later.station, report.band()})};
    for (size_t who = 0; who < kForecasters; ++who) {
      const Seconds error = std::abs(forecasts.at(who) - actual);
      score_.errors.at(who).at(bin) += {1, error, error > kFarOff ? 1 : 0};
    }
    Miss miss = {
        .made = *report.move().actual(), .forecast = forecasts[kMeetpass], .actual = actual};
    if (miss.error() == 0 || miss.error() <= misses_[report.run].error()) return;
    miss.date = report.run->date;
    miss.train = report.run->train;
    miss.station = names_[later.station];
    miss.cause = Cause(schedule, report, call);
    misses_[report.run] = std::move(miss);
  }

  // Where the forecast and the record parted most, on the way to the call.
  std::string Cause(const rail::Schedule& schedule, const Report& report, size_t last) {
    const std::vector<std::optional<rail::Visit>>& visits = visits_[report.run];
    const rail::TrainIndex train = visits[last]->train;
    const rail::ScheduledTrain& run = *schedule.trains[train];
    if (run.stranded) return "a deadlock was announced";
    const auto move_of = [&](const Report& any) {
      return visits[any.call]->movement + (any.departure ? 1 : 0);
    };
    const auto lag = [&](const Report& any) {
      return *any.move().actual() - run.times[move_of(any)];
    };
    if (lag(report) != 0) return "the report was set aside";
    const Seconds sign = lag({report.run, last, false}) > 0 ? 1 : -1;
    Report from = report;
    std::tuple<Seconds, Report, Report> worst = {0, report, report};
    for (size_t move = 2 * report.call + (report.departure ? 2 : 1); move <= 2 * last; ++move) {
      const Report to = {report.run, move / 2, move % 2 == 1};
      if (!to.move().delay || !visits[to.call]) continue;
      const Seconds parted = sign * (lag(to) - lag(from));
      if (parted > std::get<Seconds>(worst)) worst = {parted, from, to};
      from = to;
    }
    const auto& [parted, first, second] = worst;
    for (const rail::Instruction& hold : schedule.instructions) {
      if (sign < 0 && hold.visit.train == train && 2 * hold.wait >= parted &&
          hold.visit.movement >= move_of(first) && hold.visit.movement < move_of(second)) {
        return "the advice was otherwise: " + hold.text;
      }
    }
    const std::string& here = names_[report.run->calls[first.call].station];
    return fmt::format("it {} {} {}", sign > 0 ? "lost" : "gained", rail::FormatDuration(parted),
                       first.call == second.call
                           ? "at " + here
                           : fmt::format("between {} and {}", here,
                                         names_[report.run->calls[second.call].station]));
  }

  Backtest& backtest_;
  const std::vector<std::string>& names_;
  Score& score_;
  std::shared_ptr<const rail::Timetable> timetable_;
  Rescheduler rescheduler_;
  std::map<const RecordedRun*, std::vector<std::optional<rail::Visit>>> visits_;  // By call.
  std::map<const RecordedRun*, Miss> misses_;
  std::map<Stretch, Seconds> usual_changes_;
  std::set<std::tuple<rail::Alert::Kind, std::vector<rail::TrainIndex>, std::string>> alerts_;
};

Backtest::Backtest(const importing::Running& running, Options options)
    : running_(running), options_(std::move(options)) {}

std::span<const RecordedRun> Backtest::next() const {
  return importing::FirstDay(std::span(running_.runs).subspan(done_));
}

void Backtest::SkipDay() {
  const std::span<const RecordedRun> runs = next();
  for (const Report& report : ReportsOf(runs)) {
    const std::vector<RecordedCall>& calls = report.run->calls;
    ForEachArrivalAfter(report, [&](size_t call, size_t) {
      changes_[{calls[report.call].station, report.departure, calls[call].station, report.band()}]
          .push_back(*calls[call].arrival.delay - *report.move().delay);
    });
  }
  done_ += runs.size();
}

void Backtest::ScoreDay() {
  const std::span<const RecordedRun> runs = next();
  importing::ConversionOptions import = options_.import;
  if (options_.learns && done_ > 0)
    import.history = {running_.stations, std::span(running_.runs).first(done_)};
  rail::Timetable timetable;
  try {
    timetable = importing::Convert(PlanOf(running_, runs), import).timetable;
  } catch (const rail::InputError& error) {
    throw rail::InputError(
        fmt::format("{}: {}", absl::FormatCivilTime(runs.front().date), error.what()));
  }
  Day(*this, std::move(timetable)).Run(runs);
  std::erase_if(score_.misses, [](const Miss& miss) { return miss.error() == 0; });
  ++score_.days;
  SkipDay();
}

}  // namespace meetpass::backtest
