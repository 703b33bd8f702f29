#include "solver/checker/checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <utility>

#include "solver/checker/conditions.h"
#include "solver/checker/facts.h"
#include "solver/checker/lone_train.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/past.h"
#include "solver/checker/publication.h"
#include "solver/checker/separation.h"
#include "solver/checker/tally.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::TrainIndex;

std::string DescribeNow(std::optional<rail::Seconds> now) {
  return now ? rail::FormatClockTime(*now) : "none";
}

}  // namespace

class Checker::State {
 public:
  explicit State(std::shared_ptr<const rail::Timetable> timetable) : facts_(std::move(timetable)) {}

  void Apply(const rail::Event& event) {
    facts_.Add(event);
    superseded_.clear();
  }

  void Advance(rail::Seconds wall) {
    facts_.Advance(wall);
    superseded_.clear();
  }

  // With no settings, the schedule is a stored one.
  std::vector<Breach> Judge(const rail::Schedule& schedule, const rail::Settings* settings) {
    const Trains& trains = schedule.trains;
    if (trains.size() != facts_.timetable()->trains.size()) {
      return {{1, fmt::format("the schedule has {} trains, but the timetable has {}", trains.size(),
                              facts_.timetable()->trains.size())}};
    }
    if (facts_.has_diversions()) {
      breaches_ = FindUnknownRoutes(*facts_.timetable(), trains);
      if (!breaches_.empty()) return std::exchange(breaches_, {});
      std::vector<rail::Route> routes;
      routes.reserve(trains.size());
      for (const auto& run : trains) routes.push_back(run ? run->route : rail::kTimetabledRoute);
      facts_.Follow(routes);
    }
    const bool afresh = settings == nullptr || !occupancy_ || facts_.news().sweeping ||
                        facts_.now() < published_.now;
    Select(trains, afresh);
    for (const TrainIndex train : suspects_) {
      CheckLoneTrain(facts_, train, trains[train].get(), breaches_);
    }
    // The other rules make sense only for trains that could each run alone.
    if (!breaches_.empty()) return std::exchange(breaches_, {});

    std::unique_ptr<Occupancy> replaced;
    if (afresh) {
      replaced =
          std::exchange(occupancy_, std::make_unique<Occupancy>(*facts_.timetable(), trains));
    } else {
      for (const TrainIndex train : changed_) occupancy_->Put(train, trains[train]);
    }
    Retally(*facts_.timetable(), trains);
    Append(5, FindConflicts(*occupancy_, facts_, suspects_).Lines());
    CheckConditions(facts_, *occupancy_, suspects_,
                    settings != nullptr ? &schedule.alerts : nullptr, breaches_);
    if (settings != nullptr) CheckAsAdvice(schedule, *settings);

    if (breaches_.empty()) {
      Publish(schedule, settings);
    } else if (afresh) {
      occupancy_ = std::move(replaced);
    } else {
      for (const TrainIndex train : changed_) occupancy_->Put(train, published_.trains[train]);
    }
    if (!breaches_.empty() && occupancy_) Retally(*published_.timetable, published_.trains);
    return std::exchange(breaches_, {});
  }

 private:
  void Append(int rule, std::vector<std::string> messages) {
    for (std::string& message : messages) breaches_.push_back({rule, std::move(message)});
  }

  // A train that is as it was can break a rule only through news of it, or if an alert that named
  // it is gone: the other rules only loosen as `now` goes on.
  void Select(const Trains& trains, bool afresh) {
    changed_.clear();
    for (TrainIndex train = 0; train < std::ssize(trains); ++train) {
      if (afresh || trains[train] != published_.trains[train]) changed_.push_back(train);
    }
    suspects_ = changed_;
    if (afresh) return;
    suspects_.insert(suspects_.end(), facts_.news().trains.begin(), facts_.news().trains.end());
    suspects_.insert(suspects_.end(), alerted_.begin(), alerted_.end());
    std::ranges::sort(suspects_);
    suspects_.erase(std::unique(suspects_.begin(), suspects_.end()), suspects_.end());
  }

  void Retally(const rail::Timetable& timetable, const Trains& trains) {
    tallies_.resize(trains.size());
    for (const TrainIndex train : changed_) {
      if (train >= std::ssize(trains)) break;
      tallies_[train] = TallyOf(timetable.trains[train], *trains[train]);
    }
  }

  // All that is not asked of a stored schedule.
  void CheckAsAdvice(const rail::Schedule& schedule, const rail::Settings& settings) {
    CheckTimetable(schedule.timetable);
    for (const TrainIndex train : suspects_) {
      if (schedule.trains[train]->stranded) CheckDeadlockAlert(schedule, train);
    }
    CheckAlertsOfReports(schedule);
    Append(19, FindWrongBases(facts_, *occupancy_, suspects_));
    if (published_.timetable && !facts_.AllowsReplay()) {
      Append(6, FindChangesToThePast(published_, facts_, *occupancy_, changed_, schedule.taken_back,
                                     settings.report_grace));
      if (facts_.has_diversions())
        Append(16, FindLateRouteChanges(published_, facts_, schedule.trains));
    }
    if (schedule.now != facts_.now()) {
      breaches_.push_back({7, fmt::format("the schedule's now is {}, but the events give {}",
                                          DescribeNow(schedule.now), DescribeNow(facts_.now()))});
    }
    Append(8, FindFalseClaims(facts_, schedule, tallies_, settings));
    CheckCommitments(schedule, settings);
  }

  void CheckTimetable(const std::shared_ptr<const rail::Timetable>& stated) {
    const auto& own = facts_.timetable();
    if (stated == own || (stated == agreed_.first && own == agreed_.second)) return;
    if (stated && stated->trains == own->trains) {
      agreed_ = {stated, own};
    } else {
      breaches_.push_back({1, "the schedule's timetable is not the day's with its extra trains"});
    }
  }

  void CheckDeadlockAlert(const rail::Schedule& schedule, TrainIndex train) {
    const auto names_it = [train](const rail::Alert& alert) {
      return alert.kind == rail::Alert::Kind::kDeadlock &&
             std::ranges::count(alert.trains, train) > 0;
    };
    if (std::ranges::any_of(schedule.alerts, names_it)) return;
    breaches_.push_back({1, fmt::format("train {} is stranded, and no alert says so",
                                        facts_.timetable()->trains[train].id)});
  }

  // Rules 17 and 18: for an hour, an alert tells of each report that is set aside, and of each
  // crossing on an unknown track.
  void CheckAlertsOfReports(const rail::Schedule& schedule) {
    const rail::Seconds since = facts_.now().value_or(0) - rail::kHour;
    const auto demand = [&](int rule, rail::Alert::Kind kind, TrainIndex train, const char* what) {
      const auto tells = [&](const rail::Alert& alert) {
        return alert.kind == kind && alert.trains.front() == train;
      };
      if (std::ranges::any_of(schedule.alerts, tells)) return;
      breaches_.push_back({rule, fmt::format("train {} {}, and no alert says so",
                                             facts_.timetable()->trains[train].id, what)});
    };
    for (const TrainIndex train : facts_.with_reports_set_aside()) {
      if (std::ranges::any_of(facts_.SetAside(train),
                              [&](const rail::Event* report) { return report->time >= since; }))
        demand(17, rail::Alert::Kind::kReportSetAside, train, "has a report that is set aside");
    }
    for (const TrainIndex train : suspects_) {
      const rail::ScheduledTrain& run = *schedule.trains[train];
      for (const rail::MovementIndex i : run.on_unknown_track) {
        const auto overlaps = [&](const Use& use) {
          return use.train != train && use.start < run.times[i + 1] && run.times[i] < use.end;
        };
        const rail::SegmentIndex segment = facts_.timetable()->MovementOf({train, i}).segment;
        if (run.times[i + 1] >= since &&
            std::ranges::any_of(occupancy_->UsesOn(segment, run.tracks[i], run.times[i]), overlaps))
          demand(18, rail::Alert::Kind::kUnknownLoop, train, "crosses where no loop is known");
      }
    }
  }

  void CheckCommitments(const rail::Schedule& schedule, const rail::Settings& settings) {
    if (settings.commitment_window == 0 || changed_.empty() ||
        std::ranges::count(schedule.alerts, rail::Alert::Kind::kCommitmentBroken,
                           &rail::Alert::kind) > 0) {
      return;
    }
    const auto broken = [&](const Publication& publication) {
      return FindBrokenCommitments(publication, facts_, schedule.trains,
                                   settings.commitment_window);
    };
    const auto is_kept = [&](const Publication& earlier) { return broken(earlier).empty(); };
    if (settings == settings_ && std::ranges::any_of(superseded_, is_kept)) return;
    Append(15, broken(published_));
  }

  void Publish(const rail::Schedule& schedule, const rail::Settings* settings) {
    const Trains& trains = schedule.trains;
    if (settings == nullptr || *settings != settings_) superseded_.clear();
    if (settings != nullptr) {
      settings_ = *settings;
      if (settings_.commitment_window > 0 && !changed_.empty()) superseded_.push_back(published_);
    }
    published_.timetable = facts_.timetable();
    published_.now = facts_.now();
    published_.trains.resize(trains.size());
    for (const TrainIndex train : changed_) published_.trains[train] = trains[train];
    // A stored schedule's alerts are not known.
    alerted_ = settings == nullptr ? suspects_ : std::vector<TrainIndex>();
    for (const rail::Alert& alert : schedule.alerts)
      std::ranges::copy(alert.trains, std::back_inserter(alerted_));
    facts_.Settle();
  }

  Facts facts_;
  // A schedule's timetable that was found to be the same as that of the facts, and that one.
  std::pair<std::shared_ptr<const rail::Timetable>, std::shared_ptr<const rail::Timetable>> agreed_;

  // Of the schedule last accepted. During a check, the occupancy and tallies are the new one's.
  Publication published_;
  std::unique_ptr<Occupancy> occupancy_;
  std::vector<Tally> tallies_;
  std::vector<TrainIndex> alerted_;
  rail::Settings settings_;
  std::vector<Publication> superseded_;  // With no news since, while there is a commitment window.

  // Of the schedule being checked. The trains are in rising order.
  std::vector<TrainIndex> changed_;
  std::vector<TrainIndex> suspects_;  // The changed trains and any others that may break a rule.
  std::vector<Breach> breaches_;
};

Checker::Checker(std::shared_ptr<const rail::Timetable> timetable)
    : state_(std::make_unique<State>(std::move(timetable))) {}

Checker::~Checker() = default;

void Checker::Apply(const rail::Event& event) { state_->Apply(event); }

void Checker::Advance(rail::Seconds wall) { state_->Advance(wall); }

std::vector<Breach> Checker::Resume(const rail::Schedule& schedule) {
  return state_->Judge(schedule, nullptr);
}

std::vector<Breach> Checker::Accept(const rail::Schedule& schedule,
                                    const rail::Settings& settings) {
  return state_->Judge(schedule, &settings);
}

}  // namespace meetpass::checker
