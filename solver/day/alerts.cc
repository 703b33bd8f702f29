#include "solver/day/alerts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <set>
#include <tuple>
#include <utility>

#include "solver/rail/running.h"
#include "solver/rail/wording.h"

namespace meetpass::day {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;

using Kind = rail::Alert::Kind;

// There is one such alert at most.
void AlertOfBrokenCommitments(std::set<TrainIndex> trains, rail::Schedule& schedule) {
  std::erase_if(schedule.alerts, [&](const rail::Alert& alert) {
    if (alert.kind == Kind::kCommitmentBroken)
      trains.insert(alert.trains.begin(), alert.trains.end());
    return alert.kind == Kind::kCommitmentBroken;
  });
  if (trains.empty()) return;
  std::vector<std::string> ids;
  ids.reserve(trains.size());
  for (const TrainIndex train : trains) ids.push_back(schedule.timetable->trains[train].id);
  schedule.alerts.push_back({Kind::kCommitmentBroken,
                             {trains.begin(), trains.end()},
                             {},
                             fmt::format("Advice inside the commitment window had to change for {}",
                                         fmt::join(ids, ", "))});
}

class Alerter {
 public:
  Alerter(const rail::Situation& situation, const Past& past, rail::Schedule& schedule)
      : situation_(situation),
        timetable_(*situation_.timetable()),
        trains_(past.trains),
        now_(situation_.now().value_or(0)),
        schedule_(schedule) {}

  void Deadlock(const std::vector<TrainIndex>& trains) {
    std::vector<std::string> places;
    std::vector<std::string> events;
    for (const TrainIndex train : trains) {
      places.push_back(fmt::format("{} {}", Id(train),
                                   At(timetable_.SegmentOf({train, trains_[train].happened - 1}))));
      if (const rail::Event* report = situation_.news(train).last_report())
        events.push_back(report->id);
    }
    if (places.empty()) return;
    Add(Kind::kDeadlock, trains, std::move(events),
        fmt::format("Deadlock: {} block each other. Once one has been set back, withdraw its last "
                    "report or cancel it. The schedule presumes their tracks clear by {}",
                    fmt::join(places, " and "),
                    rail::ShortTime(schedule_.trains[trains.front()]->times.back())));
  }

  void GivenUp(std::span<const Demand> demands, std::span<const TrainIndex> rerouted) {
    std::set<TrainIndex> uncommitted(rerouted.begin(), rerouted.end());
    for (const Demand& demand : demands) {
      if (Holds(demand)) continue;
      if (demand.pin != nullptr) Pin(demand);
      if (demand.connection != nullptr) Dropped(*demand.connection);
      if (demand.kind != Demand::Kind::kCommitment) continue;
      if (demand.on_track) uncommitted.insert(demand.on_track->visit.train);
      for (const Gap& gap : demand.gaps) {
        if (!Holds(gap)) uncommitted.insert({gap.first.train, gap.second.train});
      }
    }
    AlertOfBrokenCommitments(uncommitted, schedule_);
  }

  // For trains that do not run as far as others count on.
  void Unserved() {
    for (const rail::PassengerConnection& connection : timetable_.connections) {
      if (!Runs(connection.from) && Runs(connection.to)) Dropped(connection);
      if (Runs(connection.from) && !IsOnRoute(connection.to) &&
          IsStillRunning(connection.to.train)) {
        Add(Kind::kConnectionDropped, {connection.from.train, connection.to.train}, {},
            fmt::format("The connection from {0} to {1} {2} is dropped: {1} is diverted",
                        Id(connection.from.train), Id(connection.to.train),
                        At(timetable_.SegmentOf(connection.to))));
      }
    }
    for (const rail::Turnaround& turnaround : timetable_.turnarounds) {
      const Visit last = {
          turnaround.from,
          static_cast<int>(timetable_.trains[turnaround.from].movements.size()) - 1};
      if (Runs(last) || !Runs({turnaround.to, 0}) || trains_[turnaround.to].Started(0)) continue;
      Add(Kind::kNoRollingStock, {turnaround.from, turnaround.to}, {},
          fmt::format("{} has no rolling stock: {} does not reach {}", Id(turnaround.to),
                      Id(turnaround.from), timetable_.SegmentOf(last).label()));
    }
  }

  void ClosedTracks() {
    for (const rail::Event* event : situation_.conditions()) {
      const auto* closure = event->as<rail::Closure>();
      if (closure == nullptr || closure->until <= now_) continue;
      for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
        const Visit visit = {train, trains_[train].happened - 1};
        if (!trains_[train].UnderWay() || End(visit) <= closure->from ||
            !rail::Covers(timetable_, *closure,
                          {timetable_.MovementOf(visit).segment, Track(visit)})) {
          continue;
        }
        Add(Kind::kClosedTrackOccupied, {train}, {event->id},
            fmt::format("{} is {} until {}, on a track that is closed from {}", Id(train),
                        At(timetable_.SegmentOf(visit)), rail::ShortTime(End(visit)),
                        rail::ShortTime(closure->from)));
      }
    }
  }

  void Overdue(TrainIndex train) {
    const int move = situation_.AwaitedMove(train).value_or(std::numeric_limits<int>::max());
    // A train that has to wait anyway is not missed.
    if (move >= std::ssize(schedule_.trains[train]->times) || Start({train, move}) > now_) return;
    Add(Kind::kOverdue, {train}, {},
        fmt::format("{} is taken to be late: there is no report of its {} {}", Id(train),
                    move == 0 ? "entering" : "leaving",
                    timetable_.SegmentOf({train, std::max(move - 1, 0)}).label()));
  }

  void UnknownLoops() {
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      for (const rail::MovementIndex i : schedule_.trains[train]->on_unknown_track) {
        const Visit visit = {train, i};
        const std::optional<TrainIndex> other = Crossed(visit);
        if (!other || End(visit) < now_ - kMemory) continue;
        Add(Kind::kUnknownLoop, {train, *other}, {situation_.news(train).last_report()->id},
            fmt::format("By their reports, {} and {} cross {} at {}, where no loop is known. The "
                        "line file may be wrong; if it is right, check the reports at once",
                        Id(train), Id(*other), At(timetable_.SegmentOf(visit)),
                        rail::ShortTime(Start(visit))));
      }
    }
  }

  void ReportsSetAside() {
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      for (const auto [event, contradicts] : situation_.news(train).set_aside) {
        if (*event->time < now_ - kMemory) continue;
        const rail::Position& position = *event->as<rail::Position>();
        const rail::Movement& movement = timetable_.MovementOf(position.visit);
        const Seconds early = (position.left ? movement.end : movement.start) - *event->time;
        Add(Kind::kReportSetAside, {train}, {event->id},
            fmt::format("The report that {} {} is set aside: {}", Id(train),
                        rail::DescribePosition(timetable_, *event),
                        contradicts == nullptr
                            ? fmt::format("that would be {} early", rail::FormatDuration(early))
                            : fmt::format("by {}, it {}", rail::NameOf(*contradicts),
                                          rail::DescribePosition(timetable_, *contradicts))));
      }
    }
  }

  void BrokenHolds() {
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      const rail::TrainNews& news = situation_.news(train);
      for (const rail::Event* event :
           news.hindrances.empty() ? std::span<const rail::Event* const>() : news.events) {
        const auto* hold = event->as<rail::Hold>();
        if (hold == nullptr || hold->until <= now_ || !Runs(hold->visit) ||
            End(hold->visit) >= hold->until)
          continue;
        Add(Kind::kOverrideNotMet, {train}, {event->id},
            fmt::format("{} left {} at {}, though held until {} ({})", Id(train),
                        timetable_.SegmentOf(hold->visit).label(),
                        rail::ShortTime(End(hold->visit)), rail::ShortTime(hold->until),
                        rail::NameOf(*event)));
      }
    }
  }

  void OverridesOffRoute() {
    std::set<const rail::Event*> seen;
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      if (timetable_.trains[train].diversions.empty() || !IsStillRunning(train)) continue;
      for (const rail::Event* event : situation_.news(train).events) {
        for (const Visit visit : WaypointsOf(*event)) {
          if (visit.train != train || IsOnRoute(visit) || !event->is_override() ||
              !seen.insert(event).second) {
            continue;
          }
          Add(Kind::kOverrideNotMet, rail::TrainsOf(*event), {event->id},
              fmt::format("The override on {} {} ({}) can no longer be met: it is on another route",
                          Id(train), At(timetable_.SegmentOf(visit)), rail::NameOf(*event)));
        }
      }
    }
  }

 private:
  bool IsOnRoute(Visit visit) const {
    return timetable_.trains[visit.train].IsOnRoute(visit.movement);
  }
  // Another train that is in the segment at the same time, or within the safety time.
  std::optional<TrainIndex> Crossed(Visit visit) const {
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      for (Visit other = {train, 0}; train != visit.train && Runs(other); ++other.movement) {
        if (&timetable_.SegmentOf(other) != &timetable_.SegmentOf(visit)) continue;
        const Seconds apart = std::max(Start(other) - End(visit), Start(visit) - End(other));
        if (apart < std::max<Seconds>(rail::SafetyTime(timetable_, visit, other), 1)) return train;
      }
    }
    return std::nullopt;
  }
  bool IsStillRunning(TrainIndex train) const {
    return trains_[train].Runs(0) && trains_[train].happened <= trains_[train].course.movements();
  }
  const std::string& Id(TrainIndex train) const { return timetable_.trains[train].id; }
  bool Runs(Visit visit) const { return trains_[visit.train].Runs(visit.movement); }
  Seconds Start(Visit visit) const { return schedule_.trains[visit.train]->times[visit.movement]; }
  Seconds End(Visit visit) const { return Start({visit.train, visit.movement + 1}); }
  rail::TrackIndex Track(Visit visit) const {
    return schedule_.trains[visit.train]->tracks[visit.movement];
  }

  bool Holds(const Gap& gap) const {
    return Start({gap.first.train, gap.first.index}) + gap.lag <=
           Start({gap.second.train, gap.second.index});
  }
  bool Holds(const Demand& demand) const {
    return (!demand.on_track || Track(demand.on_track->visit) == demand.on_track->track) &&
           std::ranges::all_of(demand.gaps, [&](const Gap& gap) { return Holds(gap); });
  }

  void Add(Kind kind, std::vector<TrainIndex> trains, std::vector<std::string> events,
           std::string text) {
    schedule_.alerts.push_back({kind, std::move(trains), std::move(events), std::move(text)});
  }

  void Pin(const Demand& demand) {
    const std::vector<Visit> visits = VisitsOf(*demand.pin);
    if (std::ranges::all_of(
            visits, [&](Visit visit) { return trains_[visit.train].Ended(visit.movement); }))
      return;
    std::vector<std::string> ids;
    ids.reserve(visits.size());
    for (const Visit visit : visits) ids.push_back(Id(visit.train));
    Add(Kind::kOverrideNotMet, rail::TrainsOf(*demand.pin), {demand.pin->id},
        fmt::format("The pin on {} {} ({}) can no longer be met", fmt::join(ids, " and "),
                    At(timetable_.SegmentOf(visits.front())), rail::NameOf(*demand.pin)));
  }

  void Dropped(const rail::PassengerConnection& connection) {
    if (End(connection.to) < now_ - kMemory) return;
    const std::string why = Runs(connection.from)
                                ? "arrives at " + rail::ShortTime(Start(connection.from))
                                : "does not get there";
    Add(Kind::kConnectionDropped, {connection.from.train, connection.to.train}, {},
        fmt::format("The connection from {0} to {1} {2} is dropped: {0} {3}, and {1} leaves at {4}",
                    Id(connection.from.train), Id(connection.to.train),
                    At(timetable_.SegmentOf(connection.to)), why,
                    rail::ShortTime(End(connection.to))));
  }

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const std::vector<Progress>& trains_;
  Seconds now_;
  rail::Schedule& schedule_;
};

// A train's head enters a segment some time before its tail has left the last.
constexpr Seconds kTrainPassing = rail::kMinute;

class Warner {
 public:
  Warner(const Evidence& evidence, const Past& past)
      : situation_(evidence.situation),
        timetable_(*situation_.timetable()),
        trains_(past.trains),
        since_(std::min(situation_.now(), evidence.published.now).value_or(0) - kMemory) {}

  std::vector<ReportWarning> Run() && {
    std::vector<Visit> visits;
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      const size_t before = visits.size();
      for (int i = 0; trains_[train].Started(i) && trains_[train].Runs(i); ++i) {
        if (End({train, i}) >= since_ && !trains_[train].course.IsOnUnknownTrack(i))
          visits.push_back({train, i});
      }
      if (visits.size() > before) Disagreements(train);
    }
    std::ranges::sort(visits, {}, [&](Visit visit) {
      return std::tuple(Place(visit), Start(visit), End(visit));
    });
    for (size_t i = 1; i < visits.size(); ++i) {
      if (Place(visits[i - 1]) == Place(visits[i])) TooClose(visits[i - 1], visits[i]);
    }
    return std::move(warnings_);
  }

 private:
  const std::string& Id(TrainIndex train) const { return timetable_.trains[train].id; }
  Seconds Start(Visit visit) const { return trains_[visit.train].course.at(visit.movement); }
  Seconds End(Visit visit) const {
    return trains_[visit.train].Ended(visit.movement) ? Start({visit.train, visit.movement + 1})
                                                      : engine::kNever;
  }
  rail::Place Place(Visit visit) const {
    return timetable_.HeldAt(
        {timetable_.MovementOf(visit).segment, trains_[visit.train].course.tracks[visit.movement]});
  }

  void TooClose(Visit first, Visit second) {
    const Seconds safety = rail::SafetyTime(timetable_, first, second);
    const Seconds rounding = timetable_.reporting.value_or(rail::Reporting{}).rounding;
    const Seconds gap = Start(second) - End(first);
    if (first.train == second.train || gap + rounding >= safety ||
        !situation_.news(second.train).reported(second.movement))
      return;
    const rail::Segment& segment = timetable_.SegmentOf(second);
    const auto is_placed = [&](Visit visit) {
      return timetable_.SegmentOf(visit).tracks.size() == 1 ||
             situation_.news(visit.train).seated(visit.movement);
    };
    const bool certain = is_placed(first) && is_placed(second);
    const rail::Junction* junction =
        &segment != &timetable_.SegmentOf(first) ? timetable_.JunctionAt(Place(first)) : nullptr;
    const std::string place = junction != nullptr ? junction->label() : "that track";
    if (!certain && gap >= 0) return;
    const std::string how = !certain ? "though no track there should have been free"
                            : gap < 0
                                ? fmt::format("while train {} was {} {}", Id(first.train),
                                              junction ? "in" : "on", place)
                                : fmt::format("{} after train {} left {}; the safety time is {}",
                                              rail::FormatDuration(gap), Id(first.train), place,
                                              rail::FormatDuration(safety));
    warnings_.push_back({Start(second),
                         fmt::format("train {} entered {} at {}, {}", Id(second.train),
                                     segment.label(), rail::ShortTime(Start(second)), how),
                         {first.train, second.train}});
  }

  void Disagreements(TrainIndex train) {
    const rail::TrainNews& news = situation_.news(train);
    for (const rail::Event* event : news.events) {
      const auto* cut = event->as<rail::Cancellation>();
      if (cut != nullptr && rail::MovementsLeft(timetable_.trains[train], *cut) < news.movements) {
        const Visit last = {train, news.movements - 1};
        warnings_.push_back(
            {*situation_.now(),
             fmt::format("train {} ends {}, since it is reported there; {} would end it sooner",
                         Id(train), At(timetable_.SegmentOf(last)), rail::NameOf(*event)),
             {train, train}});
      } else if (event->as<rail::Position>() && event->time >= since_ &&
                 IsOverruled(news, *event)) {
        warnings_.push_back(
            {*event->time,
             fmt::format("train {} {}: {} disagrees with a report that outranks it; withdraw the "
                         "one that is wrong",
                         Id(train), At(timetable_.SegmentOf(event->as<rail::Position>()->visit)),
                         rail::NameOf(*event)),
             {train, train}});
      }
    }
  }

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const std::vector<Progress>& trains_;
  Seconds since_;
  std::vector<ReportWarning> warnings_;
};

}  // namespace

std::map<TrainIndex, int> TrackOverdue(const rail::Situation& situation, const Past& past,
                                       std::map<TrainIndex, int> earlier) {
  std::erase_if(earlier, [&](const auto& entry) {
    return situation.news(entry.first).moves_known != entry.second;
  });
  for (TrainIndex train = 0; train < std::ssize(past.trains); ++train) {
    if (past.trains[train].overdue) earlier.emplace(train, situation.news(train).moves_known);
  }
  return earlier;
}

void AddAlerts(const rail::Situation& situation, const Preparation& prepared,
               const std::map<TrainIndex, int>& overdue, rail::Schedule& schedule) {
  Alerter alerter(situation, prepared.past, schedule);
  for (const std::vector<TrainIndex>& trains : prepared.deadlocks) alerter.Deadlock(trains);
  alerter.ClosedTracks();
  alerter.GivenUp(prepared.given_up, prepared.uncommitted);
  alerter.BrokenHolds();
  alerter.OverridesOffRoute();
  alerter.Unserved();
  for (const auto& [train, known] : overdue) alerter.Overdue(train);
  alerter.UnknownLoops();
  alerter.ReportsSetAside();
}

void AlertOfChangesWithin(Seconds window, const rail::Schedule& published,
                          rail::Schedule& schedule) {
  if (window == 0 || !schedule.now) return;
  std::set<TrainIndex> changed;
  for (TrainIndex train = 0; train < std::ssize(published.trains); ++train) {
    const rail::ScheduledTrain& was = *published.trains[train];
    const rail::ScheduledTrain& run = *schedule.trains[train];
    if (was.route != run.route) {
      const int fork = rail::ForkOf(schedule.timetable->trains[train], was.route, run.route);
      if (fork < std::ssize(was.times) && was.times[fork] < *schedule.now + window)
        changed.insert(train);
    }
    for (size_t i = 0; i < std::min(was.tracks.size(), run.tracks.size()); ++i) {
      if (was.times[i] >= *schedule.now && was.times[i] < *schedule.now + window &&
          (was.times[i] != run.times[i] || was.times[i + 1] != run.times[i + 1] ||
           was.tracks[i] != run.tracks[i] || was.route != run.route)) {
        changed.insert(train);
      }
    }
  }
  AlertOfBrokenCommitments(std::move(changed), schedule);
}

bool IsOverruled(const rail::TrainNews& news, const rail::Event& position) {
  const auto& report = std::get<rail::Position>(position.kind);
  return std::abs(*news.reported(report.move()) - *position.time) > kTrainPassing ||
         (report.track != rail::kAnyTrack &&
          report.track != news.reports[report.visit.movement].track);
}

std::vector<ReportWarning> WarnOfReports(const Evidence& evidence, const Past& past) {
  return Warner(evidence, past).Run();
}

}  // namespace meetpass::day
