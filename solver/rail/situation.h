#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/routes.h"
#include "solver/rail/timetable.h"

namespace meetpass::rail {

inline constexpr Seconds kMaxDisturbancePerTrain = 48 * kHour;
inline constexpr int kMaxExtraTrains = 1000;
// Of closures, speed restrictions and pins that stand at once.
inline constexpr int kMaxConditions = 1000;
// Of one train.
inline constexpr int kMaxReportsSetAside = 100;

// What the events that stand say of one train. Those that name a movement off its route are listed,
// but neither hinder nor place it.
struct TrainNews {
  // All the disturbances and holds on one movement.
  struct Hindrance {
    Seconds duration = 0;
    Seconds until = 0;
  };
  // Of two reports of one move, an entering outranks a leaving, and then the later in the log wins.
  struct Report {
    const Event* event = nullptr;  // Null if the move is not reported.
    TrackIndex track = kAnyTrack;  // Of the movement that the move starts.
  };
  // A position report that cannot be true, and so counts for nothing.
  struct SetAside {
    const Event* event = nullptr;
    const Event* contradicts = nullptr;  // Another report; null if it is too early to be believed.
  };
  // How a movement after the last report can be run.
  struct Pace {
    Seconds earliest_end = 0;
    Seconds least_duration = 0;

    bool operator==(const Pace&) const = default;
  };

  std::vector<const Event*> events;   // That name the train and count, in the order of the log.
  std::vector<Hindrance> hindrances;  // By movement; empty if there are none.
  std::vector<Report> reports;        // By move; empty if there are none.
  int moves_known = 0;                // Up to and including the last that is reported.
  // How many movements it runs: the fewest that a cancellation leaves, but all that a report names.
  int movements = 0;
  std::optional<Seconds> first_disturbed_end;  // As timetabled.
  RouteSet routes;                   // Those that pass wherever it is reported; never none.
  std::vector<const Event*> logged;  // As `events`, with the reports that are set aside.
  std::vector<SetAside> set_aside;
  std::vector<Pace> paces;  // From the movement in which its last report puts it.

  Hindrance hindrance(MovementIndex i) const {
    return hindrances.empty() ? Hindrance{} : hindrances[i];
  }
  // Whether the movement's track is reported.
  bool seated(MovementIndex i) const { return !reports.empty() && reports[i].track != kAnyTrack; }
  std::optional<Seconds> reported(int move) const {
    return move < moves_known && reports[move].event ? reports[move].event->time : std::nullopt;
  }
  // The report of the last move that is known; null if there is none.
  const Event* last_report() const {
    return moves_known > 0 ? reports[moves_known - 1].event : nullptr;
  }
};

// What a day's events add up to: a fold over the log. An event stands until it is revised or
// withdrawn. Copies share the events themselves. Not thread-safe.
class Situation {
 public:
  explicit Situation(std::shared_ptr<const Timetable> timetable);

  // Throws InputError if the event, though sound in itself, cannot follow those applied so far.
  // Whether an override can be met is for Rescheduler::Vet to say.
  void Check(const Event& event) const;
  // The event that this one would take the place of; null if it replaces none. Throws as Check.
  const Event* Replaced(const Event& event) const;
  // Checks the event first, and changes nothing if that fails.
  void Apply(const Event& event);
  // From its first call on, the clock is the wall's. It never goes back.
  void Advance(Seconds wall);

  // The same day on a timetable that has the trains on other routes, with the events renumbered to
  // suit. It is only to be read. After the trains, `routed` may have copies of some of them, each
  // on a route of its own; `copied` lists which. A copy has all of its train's news but the pins.
  Situation On(std::shared_ptr<const Timetable> routed,
               std::span<const TrainIndex> copied = {}) const;

  // The same day with only these trains, which must be in rising order, and with the segments that
  // they may use. Trains and segments are numbered afresh, in the same order. Both trains of a pin
  // must be there, or neither. It is only to be read.
  Situation Only(std::span<const TrainIndex> trains) const;

  // The timetable's trains and then the extra ones; events are looked up in this. An extra train
  // gets the next place when its id is first seen, and keeps it: withdrawn, it runs no movement.
  const std::shared_ptr<const Timetable>& timetable() const { return timetable_; }

  // The latest of the wall clock and the times of the events that stand, withdrawals included and
  // reports that are set aside left out. Failing that, if a train is disturbed, the earliest moment
  // that any event bears on. Failing that, nothing.
  std::optional<Seconds> now() const;
  // Whether `now` comes from a clock, and is not just inferred from what the events are about.
  bool is_timed() const { return wall_ || !times_.empty(); }
  bool follows_wall_clock() const { return wall_.has_value(); }

  // Whether positions are reported: the timetable says so, or one has been.
  bool is_reported() const { return is_reported_ || timetable_->reporting; }
  // Of a timetabled train, in the whole day.
  int mean_movements() const { return mean_movements_; }

  const TrainNews& news(TrainIndex train) const { return news_[train]; }
  // The closures, speed restrictions and pins that stand, in the order of the log.
  const std::vector<const Event*>& conditions() const { return conditions_; }

  // The earliest that a move on a train's route is made, going by its timetable and its last
  // report.
  Seconds Earliest(TrainIndex train, int move) const;
  // The least that a movement on its train's route lasts, disturbances included.
  Seconds LeastDuration(Visit visit) const;
  Seconds SlowDuration(Visit visit, const SpeedRestriction& restriction) const;
  // The first move after a train's last report that should be reported; nothing if there is none.
  std::optional<int> AwaitedMove(TrainIndex train) const;

 private:
  // How often the trains that have got past one place were reported there.
  struct Coverage {
    int reported = 0;
    int missed = 0;
  };

  Situation() = default;
  // With the same clock, and no trains or events.
  Situation Blank() const;

  void CheckPosition(const Event& event, const Event* replaced) const;
  void CheckExtraTrain(const Event& event, const Event* replaced) const;
  void CheckDisturbance(const Disturbance& disturbance, const Event* replaced) const;
  void Enter(const Event& event);
  void Remove(const Event& event);
  void Reread(TrainIndex train, const Event* entered, const Event* removed);
  void Digest(TrainIndex train);
  void CountCoverage(TrainIndex train, int sign);
  void NoteOnset(const Event& event, bool follows_disturbance);

  std::shared_ptr<const Timetable> timetable_;
  // Each event as first reported, and then its latest revision or its withdrawal.
  std::vector<std::shared_ptr<const Event>> latest_;
  std::unordered_map<std::string, size_t> places_;  // In `latest_`, by the id of any revision.
  std::map<std::string, TrainIndex> extras_;
  std::vector<TrainNews> news_;
  std::vector<const Event*> conditions_;
  std::multiset<Seconds> times_;
  std::multiset<Seconds> disturbed_ends_;
  // The earliest moment that an event with no time bears on: `first_answer_` for the overrides that
  // follow a disturbance, and `first_onset_` for the rest.
  std::optional<Seconds> first_answer_;
  std::optional<Seconds> first_onset_;
  std::optional<Seconds> wall_;
  int mean_movements_ = 0;
  bool is_reported_ = false;
  std::vector<Coverage> coverage_;  // By reporting point; empty without Timetable::reporting.
};

// The trains that an event names, an extra train's own event apart.
std::vector<TrainIndex> TrainsOf(const Event& event);

// The segment of a closure or a speed restriction; nothing for any other event.
std::optional<SegmentIndex> SegmentOf(const Event& event);

// 'event "d1"', or "an earlier event" for one with no id.
std::string NameOf(const Event& event);

// "left Conversano at 08:44:00", of a position report.
std::string DescribePosition(const Timetable& timetable, const Event& event);

}  // namespace meetpass::rail
