#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <span>
#include <vector>

#include "solver/day/model/solve.h"
#include "solver/day/scope.h"

namespace meetpass::day {

// Holds the published schedule, and finds the one that follows it. Each solve takes up only the
// trains that the news can reach; see Scope. Its schedules have trains, a summary and alerts, and
// are not checked. Not thread-safe.
class Planner {
 public:
  using Listener = std::function<void(rail::Schedule)>;

  bool has_published() const { return !courses_.empty(); }
  const rail::Schedule& published() const { return published_; }
  // The courses of these trains of the situation, or of all.
  Published CoursesOf(const rail::Situation& situation,
                      std::span<const rail::TrainIndex> trains) const;
  Published Courses(const rail::Situation& situation) const;
  // Whether the train is overdue, or was and has had no report since.
  bool IsOverdue(rail::TrainIndex train) const { return memory_.overdue.contains(train); }
  // The trains that need a solve only because time has passed: one is overdue, a stranded one is
  // presumed gone too soon, or the horizon has reached more of its movements.
  std::vector<rail::TrainIndex> OvertakenByTheClock(const rail::Situation& situation,
                                                    const rail::Settings& settings) const;

  // Must hear of each event that the situation takes after the first schedule.
  void Note(const rail::Event& event, const rail::Event* replaced);
  // In place of Note, where anything may have changed.
  void Reopen();
  // Takes a valid schedule of the situation as the published one.
  void Resume(const rail::Situation& situation, const rail::Schedule& schedule);

  // The result of either becomes the published schedule. Confirm is for news that bears it out.
  rail::Schedule Confirm(const rail::Situation& situation);
  rail::Schedule Solve(const rail::Situation& situation, const rail::Settings& settings,
                       Budget& budget, const Listener& on_progress);
  // What Solve would give in a situation that has `more` events. Nothing changes.
  rail::Schedule Try(const rail::Situation& situation, std::span<const rail::Event> more,
                     const rail::Settings& settings, Budget budget) const;
  void WriteReferenceLp(const rail::Situation& situation, const rail::Settings& settings,
                        std::ostream& out) const;

 private:
  struct News {
    rail::Event event;
    bool withdrawn = false;
  };
  // A train's part of the summary.
  struct Delay {
    rail::Figures figures;
    std::int64_t cost = 0;
  };
  // A solve's outcome, put in its place in the day.
  struct Revision {
    rail::Schedule schedule;
    std::vector<rail::TrainIndex> solved;
    std::vector<Delay> delays;  // Of those.
    std::vector<ReportWarning> warnings;
    std::vector<std::shared_ptr<const Group>> unproven;  // Of the trains that were not solved.
    Outcome outcome;
  };

  Scope FirstScope(const rail::Situation& situation, std::span<const rail::Event> more,
                   const rail::Settings& settings) const;
  Revision Revise(const rail::Situation& situation, std::span<const rail::Event> more,
                  const rail::Settings& settings, Budget& budget,
                  const Listener& on_progress) const;
  Revision Merge(const rail::Situation& situation, const rail::Settings& settings,
                 const Scope& scope, Outcome outcome) const;
  void MarkBases(const rail::Situation& situation, std::span<const rail::TrainIndex> solved,
                 rail::Schedule& schedule) const;
  void Regroup(Revision& revision, const rail::Settings& settings);
  void Publish(const rail::Situation& situation, const rail::Schedule& schedule);

  rail::Schedule published_;
  rail::Seconds passed_ = 0;  // Its moves before this time are not forecasts.
  // Of the last solve. Without `settings_`, the next takes up every train.
  std::optional<rail::Settings> settings_;
  std::optional<rail::Seconds> buffer_;
  std::optional<rail::Seconds> solved_at_;
  std::shared_ptr<const rail::Timetable> given_timetable_;  // With no train diverted.
  Traffic traffic_;
  // By train.
  std::vector<Course> courses_;
  std::vector<Delay> delays_;
  std::vector<rail::Seconds> forecast_from_;  // The time of its first move that is a forecast.
  GroupsByTrain groups_;

  std::vector<std::shared_ptr<const Group>> unproven_;
  std::vector<ReportWarning> warnings_;
  Memory memory_;

  // Since the last schedule.
  std::vector<News> news_;
  bool reopens_past_ = false;
};

}  // namespace meetpass::day
