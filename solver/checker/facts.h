#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/schedule.h"
#include "solver/rail/timetable.h"

namespace meetpass::checker {

// The checker's own reading of the events so far.
class Facts {
 public:
  // What has come since the last call of Settle.
  struct News {
    std::set<rail::TrainIndex> trains;        // Named by a new or withdrawn event.
    bool sweeping = false;                    // It may bear on any train.
    bool undoes = false;                      // It takes back an event, or overturns a report.
    std::optional<rail::Seconds> late_after;  // Once the clock is past this, some of it is late.
  };
  using ByEnd = std::multimap<rail::Seconds, const rail::Event*>;

  static constexpr int kOffRoute = 1 << 30;

  explicit Facts(std::shared_ptr<const rail::Timetable> timetable);
  Facts(const Facts&) = delete;
  Facts& operator=(const Facts&) = delete;

  void Add(const rail::Event& event);
  void Advance(rail::Seconds wall);
  // Puts each train on one of its routes. All that follows numbers its movements by that route.
  void Follow(std::span<const rail::Route> routes);

  const News& news() const { return news_; }
  // Whether the past may have been gone through again, to undo a mistake or to fit in late news.
  bool AllowsReplay() const {
    return news_.undoes || (news_.late_after && news_.late_after < now_);
  }
  void Settle() { news_ = {}; }

  // With the extra trains. It is another object after each of their events, and of a new route.
  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // Rule 7.
  std::optional<rail::Seconds> now() const { return now_; }
  bool is_timed() const { return wall_ || !times_.empty(); }
  bool follows_wall_clock() const { return wall_.has_value(); }
  bool has_reports() const { return has_reports_; }
  bool has_diversions() const { return has_diversions_; }

  // Rule 1.
  int MovementsToRun(rail::TrainIndex train) const;

  // Rule 3: the soonest that a movement which starts at `start` can end.
  rail::Seconds SoonestEnd(rail::TrainIndex train, rail::MovementIndex movement,
                           rail::Seconds start) const;
  // Whether a disturbance or a hold bears on its route.
  bool IsHindered(rail::TrainIndex train) const { return files_[train].hindered; }
  // Rule 11: how long a movement takes under a speed restriction.
  rail::Seconds SlowDuration(rail::TrainIndex train, rail::MovementIndex movement,
                             const rail::Event& restriction) const;

  // Rule 9. A train's known moves are those up to and including the last that is reported.
  int MovesKnown(rail::TrainIndex train) const { return files_[train].moves_known; }
  bool HasReport(rail::TrainIndex train) const { return MovesKnown(train) > 0; }
  std::optional<rail::Seconds> ReportedTime(rail::TrainIndex train, int move) const;
  rail::TrackIndex ReportedTrack(rail::TrainIndex train, rail::MovementIndex movement) const;

  // Rule 17.
  const std::vector<const rail::Event*>& SetAside(rail::TrainIndex train) const {
    return files_[train].set_aside;
  }
  // The trains that have such a report.
  const std::set<rail::TrainIndex>& with_reports_set_aside() const {
    return with_reports_set_aside_;
  }

  // Rule 16: whether a train is reported in a movement that the route does not have.
  bool IsReportedOff(rail::TrainIndex train, rail::Route route) const;

  bool HasHappened(rail::TrainIndex train, const rail::ScheduledTrain& run, int move) const {
    return move < MovesKnown(train) || run.times[move] < now_;
  }
  // The reading that excuses: a train with a report may have been presumed to move just now.
  bool MayHaveHappened(rail::TrainIndex train, const rail::ScheduledTrain& run, int move) const {
    return HasHappened(train, run, move) || (HasReport(train) && run.times[move] == now_);
  }

  // Those that stand, by their `until`.
  const ByEnd& closures() const { return closures_; }
  const ByEnd& RestrictionsIn(rail::SegmentIndex segment) const { return restrictions_[segment]; }
  // A movement that is off its train's route is kOffRoute in these, and in the connections.
  const std::vector<const rail::Event*>& pins() const { return pins_; }

 private:
  // What is known of move i and of movement i.
  struct Entry {
    rail::Seconds lost = 0;
    rail::Seconds until = 0;
    std::optional<rail::Seconds> entered;        // Movement i, by report.
    std::optional<rail::Seconds> left_previous;  // Movement i - 1, by report.
    rail::TrackIndex track = rail::kAnyTrack;
  };
  // All that is known of one train.
  struct File {
    std::vector<const rail::Event*> events;
    std::vector<const rail::Event*> set_aside;  // Among the events.
    std::vector<Entry> entries;                 // Empty while there are no events.
    int moves_known = 0;
    int movements_reported = 0;
    bool hindered = false;
    std::optional<int> cut_to;
    std::optional<rail::Seconds> first_disturbed_end;
  };

  std::optional<rail::TrainIndex> SubjectOf(const rail::Event& event) const;
  ByEnd* IndexOf(const rail::Event& event);
  void Enlist(const rail::Train& extra);
  void Admit(const rail::Event& event);
  void Retract(const rail::Event& event);
  void SetAsideIncredible(rail::TrainIndex train, const rail::Event* added);
  void Reread(rail::TrainIndex train);
  void Note(rail::TrainIndex train, const rail::Event& event);
  void SetClock();
  std::optional<rail::Seconds> OnsetOf(const rail::Event& event) const;
  // A visit as an event gives it, on the route that its train is on.
  rail::Visit Locate(rail::Visit given) const;
  void RereadPins();

  std::shared_ptr<const rail::Timetable> given_;
  std::shared_ptr<const rail::Timetable> timetable_;
  std::deque<rail::Event> standing_;  // The latest revision of each event.
  std::unordered_map<std::string, std::size_t> slots_;
  std::unordered_map<std::string, rail::TrainIndex> extras_;
  std::vector<File> files_;
  ByEnd closures_;
  std::vector<ByEnd> restrictions_;
  std::vector<const rail::Event*> given_pins_;
  std::deque<rail::Event> located_pins_;
  std::vector<const rail::Event*> pins_;
  std::multiset<rail::Seconds> times_;
  std::multiset<rail::Seconds> disturbed_ends_;
  std::optional<rail::Seconds> first_onset_;
  std::optional<rail::Seconds> first_override_;  // Of those that follow a disturbance.
  std::set<rail::TrainIndex> with_reports_set_aside_;
  std::optional<rail::Seconds> wall_;
  std::optional<rail::Seconds> now_;
  bool has_diversions_;
  bool has_reports_ = false;
  News news_;
};

}  // namespace meetpass::checker
