#include "solver/checker/checker.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "solver/checker/facts.h"
#include "solver/checker/occupancy.h"
#include "solver/checker/past.h"
#include "solver/checker/separation.h"
#include "solver/checker/tally.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;
using rail::TrainIndex;

void Append(int rule, std::vector<std::string> messages, std::vector<Breach>& breaches) {
  for (std::string& message : messages) breaches.push_back({rule, std::move(message)});
}

std::string DescribeNow(std::optional<rail::Seconds> now) {
  return now ? FormatClockTime(*now) : "none";
}

}  // namespace

class Checker::State {
 public:
  explicit State(std::shared_ptr<const rail::Timetable> timetable)
      : timetable_(std::move(timetable)), facts_(*timetable_) {}

  void Apply(const rail::Event& event) {
    facts_.Add(event);
    const TrainIndex train = std::get<rail::Disturbance>(event.kind).train;
    if (std::ranges::find(disturbed_, train) == disturbed_.end()) disturbed_.push_back(train);
  }

  std::vector<Breach> Accept(const rail::Schedule& schedule, const rail::Settings& settings) {
    if (schedule.trains.size() != timetable_->trains.size()) {
      return {{1, fmt::format("the schedule has {} trains, but the timetable has {}",
                              schedule.trains.size(), timetable_->trains.size())}};
    }
    changed_.clear();
    for (TrainIndex train = 0; train < std::ssize(schedule.trains); ++train) {
      if (!published_ || schedule.trains[train] != published_->trains()[train]) {
        changed_.push_back(train);
      }
    }

    std::vector<Breach> breaches;
    for (const TrainIndex train : changed_) CheckAlone(train, schedule, breaches);
    for (const TrainIndex train : disturbed_) {
      if (!std::ranges::binary_search(changed_, train)) CheckAlone(train, schedule, breaches);
    }
    // The other rules make sense only for trains that could each run alone.
    if (!breaches.empty()) return breaches;

    if (published_) {
      CheckSuccessor(schedule, settings, breaches);
    } else {
      CheckFirst(schedule, settings, breaches);
    }
    if (breaches.empty()) disturbed_.clear();
    return breaches;
  }

 private:
  // Rules 1 to 4.
  void CheckAlone(TrainIndex index, const rail::Schedule& schedule,
                  std::vector<Breach>& breaches) const {
    const rail::Train& train = timetable_->trains[index];
    const rail::ScheduledTrain* scheduled = schedule.trains[index].get();
    const auto count = train.movements.size();
    if (scheduled == nullptr || scheduled->times.size() != count + 1 ||
        scheduled->tracks.size() != count) {
      breaches.push_back({1, fmt::format("train {}: its {} movements need {} times and {} tracks",
                                         train.id, count, count + 1, count)});
      return;
    }
    for (rail::MovementIndex i = 0; i < std::ssize(train.movements); ++i) {
      const rail::Movement& movement = train.movements[i];
      const rail::Segment& segment = timetable_->segments[movement.segment];
      const auto report = [&](int rule, const std::string& what) {
        breaches.push_back(
            {rule, fmt::format("train {} in {}: {}", train.id, NameOf(segment), what)});
      };
      const rail::Seconds start = scheduled->times[i];
      const rail::Seconds end = scheduled->times[i + 1];
      if (start < movement.start || end < movement.end) {
        report(2, fmt::format("{} to {} is earlier than the timetabled {} to {}",
                              FormatClockTime(start), FormatClockTime(end),
                              FormatClockTime(movement.start), FormatClockTime(movement.end)));
      } else if (const rail::Seconds soonest = facts_.SoonestEnd(index, i, start); end < soonest) {
        report(3, fmt::format("it ends at {}, but cannot end before {}", FormatClockTime(end),
                              FormatClockTime(soonest)));
      }
      const rail::TrackIndex track = scheduled->tracks[i];
      if (track < 0 || track >= std::ssize(segment.tracks)) {
        report(4, fmt::format("it is on none of the {} tracks", segment.tracks.size()));
      } else if (!segment.tracks[track].Admits(train.direction)) {
        report(4, fmt::format("track {} is for the other direction", segment.tracks[track].id));
      }
    }
  }

  void CheckFirst(const rail::Schedule& schedule, const rail::Settings& settings,
                  std::vector<Breach>& breaches) {
    Occupancy occupancy(*timetable_, schedule.trains);
    Append(5, FindConflicts(occupancy).Lines(), breaches);
    tallies_.resize(schedule.trains.size());
    Retally(schedule.trains);
    CheckSummary(schedule, settings, breaches);
    if (breaches.empty()) published_ = std::make_unique<Occupancy>(std::move(occupancy));
  }

  // Puts the changed trains in place to check them, and takes them out again on a breach.
  void CheckSuccessor(const rail::Schedule& schedule, const rail::Settings& settings,
                      std::vector<Breach>& breaches) {
    Append(6, FindChangesToThePast(*published_, facts_, disturbed_, schedule.trains, changed_),
           breaches);
    Trains replaced;
    replaced.reserve(changed_.size());
    for (const TrainIndex train : changed_) {
      replaced.push_back(published_->Exchange(train, schedule.trains[train]));
    }
    Retally(schedule.trains);
    Append(5, FindConflicts(*published_, changed_).Lines(), breaches);
    CheckSummary(schedule, settings, breaches);
    if (breaches.empty()) return;
    for (int i = 0; i < std::ssize(changed_); ++i) published_->Exchange(changed_[i], replaced[i]);
    Retally(published_->trains());
  }

  // Rules 7 and 8.
  void CheckSummary(const rail::Schedule& schedule, const rail::Settings& settings,
                    std::vector<Breach>& breaches) const {
    if (schedule.now != facts_.now()) {
      breaches.push_back({7, fmt::format("the schedule's now is {}, but the events give {}",
                                         DescribeNow(schedule.now), DescribeNow(facts_.now()))});
    }
    Append(8, FindFalseClaims(*timetable_, schedule, tallies_, settings, facts_.now()), breaches);
  }

  void Retally(const Trains& trains) {
    for (const TrainIndex train : changed_) {
      tallies_[train] = TallyOf(timetable_->trains[train], *trains[train]);
    }
  }

  std::shared_ptr<const rail::Timetable> timetable_;
  Facts facts_;
  std::unique_ptr<Occupancy> published_;  // Null until a schedule is accepted.
  std::vector<Tally> tallies_;            // Of the published trains.
  std::vector<TrainIndex> disturbed_;     // Since a schedule was last accepted.
  std::vector<TrainIndex> changed_;       // By the schedule being checked, in rising order.
};

Checker::Checker(std::shared_ptr<const rail::Timetable> timetable)
    : state_(std::make_unique<State>(std::move(timetable))) {}

Checker::~Checker() = default;

void Checker::Apply(const rail::Event& event) { state_->Apply(event); }

void Checker::Advance(rail::Seconds /*wall*/) {}

std::vector<Breach> Checker::Resume(const rail::Schedule& schedule) { return Accept(schedule, {}); }

std::vector<Breach> Checker::Accept(const rail::Schedule& schedule,
                                    const rail::Settings& settings) {
  return state_->Accept(schedule, settings);
}

}  // namespace meetpass::checker
