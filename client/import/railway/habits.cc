#include "client/import/railway/habits.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <tuple>

#include "client/import/railway/encounters.h"
#include "client/import/railway/paces.h"
#include "client/import/railway/recorded_day.h"

namespace meetpass::importing {
namespace {

using rail::Seconds;

// An observation counts as if it were at most this far from the median.
constexpr double kReach = 90;
// Fewer than this many cannot outvote a wrong one, so they count as if they were near the prior.
constexpr int kFew = 3;
constexpr double kReachOfFew = 120;
// Times that are rounded to the minute have this much scatter, even if all are the same.
constexpr double kLeastScatter = 20;
constexpr double kStandardErrors = 2;

double Median(Observations& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle
                                : (*middle + *std::max_element(values.begin(), middle)) / 2.0;
}

// A train up to this late counts as on time, and from this late on as late.
constexpr Seconds kOnTime = rail::kMinute;
// What a meet is taken to need, while that is being learned.
constexpr Seconds kUsualMeetingTime = rail::kMinute;
constexpr Seconds kLongestMeetingTime = kSafetySteps.front();
// A place is taken to report if this share of its moves is recorded.
constexpr double kReliable = 0.8;
// A loop or a block is believed if it is seen twice, and on one day in this many. A crossing for
// which a train is seen to wait counts double.
constexpr int kDaysPerSighting = 30;
// How many observations the whole railway's meets count for in each section.
constexpr double kWeightOfRailway = 3;

struct Observed {
  Observations usual_delay;
  Observations late_change;
  Observations change;
};

// A train that waited for a meet.
struct Wait {
  SectionIndex section = 0;
  Seconds gap = 0;
  // If its departure is not recorded, the gap still includes the change of delay on this run.
  std::optional<Activity> run;
};

struct Coverage {
  std::int64_t moves = 0;
  std::int64_t recorded = 0;

  bool rare() const { return 2 * recorded < moves; }
  bool reliable() const {
    return static_cast<double>(recorded) >= kReliable * static_cast<double>(moves);
  }
};

struct SiteCoverage {
  Coverage arrivals;
  Coverage departures;
};

class Learner {
 public:
  explicit Learner(const Railway& railway)
      : coverage_(railway.sites.size()), encounters_(railway) {}

  // Every day must be surveyed before any is added.
  void Survey(const std::vector<PlacedRun>& runs) {
    if (!runs.empty()) ++habits_.days;
    habits_.runs += std::ssize(runs);
    for (const PlacedRun& run : runs) {
      for (const Stay& stay : run.stays) {
        if (stay.came != kNoWay) Count(stay.arrival, coverage_[stay.station].arrivals);
        if (stay.goes != kNoWay) Count(stay.departure, coverage_[stay.station].departures);
      }
    }
  }

  void AddDay(const std::vector<PlacedRun>& runs) {
    encounters_.AddDay(runs);
    for (const PlacedRun& run : runs) AddRun(run);
  }

  Habits Finish() && {
    for (auto& [key, observed] : observed_) {
      const auto [from, stop, to, planned, train] = key;
      habits_.of_activities[{{from, stop, to, planned}, std::string(train)}] = {
          Estimate(std::move(observed.usual_delay)), Estimate(std::move(observed.late_change)),
          Estimate(std::move(observed.change))};
    }
    for (auto& [ends, times] : running_times_)
      habits_.running_times[ends] = Estimate(std::move(times));
    encounters_.Report(habits_);
    for (size_t site = 0; site < coverage_.size(); ++site) {
      const auto [arrivals, departures] = coverage_[site];
      if (arrivals.moves + departures.moves == 0) continue;
      const auto bit = [](const Coverage& any) { return any.moves > 0 && any.reliable() ? 1 : 0; };
      habits_.at_sites[site].reports =
          static_cast<rail::ReportedMoves>(1 + bit(arrivals) + 2 * bit(departures));
    }
    std::vector<Observations> gaps(habits_.in_sections.size());
    Observations all;
    for (const auto& [section, gap, run] : waits_) {
      const Estimate change = run ? habits_.Of(*run).change : Estimate();
      if (run && change.count == 0) continue;
      all.push_back(gaps[section].emplace_back(gap - std::llround(change.mean)));
    }
    habits_.meeting = Estimate(std::move(all));
    for (size_t section = 0; section < gaps.size(); ++section)
      habits_.in_sections[section].meeting = Estimate(std::move(gaps[section]));
    return std::move(habits_);
  }

 private:
  void Count(const RecordedMove& move, Coverage& coverage) {
    ++coverage.moves;
    if (!move.delay) return;
    ++coverage.recorded;
    ++habits_.times;
    habits_.to_the_minute = habits_.to_the_minute && *move.actual() % rail::kMinute == 0;
  }

  // `before` is the delay with which the activity began, and `ready` the least with which it could
  // have ended by the timetable.
  void Observe(const Activity& activity, const std::string& train, std::optional<Seconds> before,
               Seconds ready, Seconds delay) {
    for (const std::string_view who : std::array<std::string_view, 2>{"", train}) {
      Observed& observed =
          observed_[{activity.from, activity.stop, activity.to, activity.planned, who}];
      if (ready <= kOnTime) observed.usual_delay.push_back(static_cast<std::int32_t>(delay));
      if (!before) continue;
      const auto change = static_cast<std::int32_t>(delay - *before);
      if (ready >= kOnTime) observed.late_change.push_back(change);
      if (who.empty()) observed.change.push_back(change);
    }
  }

  void AddRun(const PlacedRun& run) {
    std::optional<Seconds> delay;
    for (size_t call = 0; call + 1 < run.stays.size(); ++call)
      delay = AddLeg(run, call, AddStop(run, call, delay));
  }

  static Activity LegFrom(const PlacedRun& run, size_t call) {
    const Stay& stay = run.stays[call];
    const Stay& next = run.stays[call + 1];
    return {stay.station, kNoStation, next.station, next.arrival.planned - stay.departure.planned};
  }

  // Each of these two takes the delay with which the train began the activity, and gives that with
  // which it ended it. At a place that seldom reports, that is as it would be forecast with no
  // history. What is learned at the next place that does report then makes up for the difference.
  std::optional<Seconds> AddStop(const PlacedRun& run, size_t call,
                                 std::optional<Seconds> arrived) {
    const Stay& stay = run.stays[call];
    const Stay& next = run.stays[call + 1];
    const std::optional<Seconds> left = stay.departure.delay;
    if (call > 0 && !arrived) return left;
    const Seconds dwell = call > 0 ? stay.departure.planned - stay.arrival.planned : 0;
    const Seconds ready = arrived.value_or(0) - std::max<Seconds>(dwell - kLeastDwell, 0);
    const Stay* other = encounters_.TimetabledMeet(stay);
    if (other != nullptr && other->arrival.delay && (left || next.arrival.delay)) {
      const Seconds came = *other->arrival.actual() - stay.departure.planned;
      const Seconds gap = (left ? *left : *next.arrival.delay) - came;
      // A train that stayed on long after the other had come was not just waiting for it.
      if (came + kUsualMeetingTime > std::max<Seconds>(ready, 0) && gap <= kLongestMeetingTime &&
          gap >= (left ? 0 : -kUsualMeetingTime)) {
        waits_.push_back(
            {SectionOf(stay.goes), gap, left ? std::nullopt : std::optional(LegFrom(run, call))});
        return left;
      }
    }
    const Activity stop = {call > 0 ? run.stays[call - 1].station : kNoStation, stay.station,
                           next.station, dwell};
    if (left) Observe(stop, run.run->train, arrived, ready, *left);
    if (left || !coverage_[stay.station].departures.rare()) return left;
    const Seconds wait = other != nullptr ? other->arrival.planned - stay.arrival.planned : 0;
    const Seconds assumed =
        std::max<Seconds>(arrived.value_or(0) - AssumedDwellSlack(dwell, wait), 0);
    Observe(stop, run.run->train, std::nullopt, ready, assumed);
    return assumed;
  }

  std::optional<Seconds> AddLeg(const PlacedRun& run, size_t call, std::optional<Seconds> left) {
    const Stay& next = run.stays[call + 1];
    const std::optional<Seconds> arrived = next.arrival.delay;
    if (!left) return arrived;
    const Activity leg = LegFrom(run, call);
    if (arrived) {
      Observe(leg, run.run->train, left, *left, *arrived);
      running_times_[{leg.from, leg.to}].push_back(
          static_cast<std::int32_t>(leg.planned + *arrived - *left));
    }
    if (arrived || !coverage_[next.station].arrivals.rare()) return arrived;
    const Seconds assumed =
        std::max(*left - leg.planned * kAssumedSlackPercent / 100, std::min<Seconds>(*left, 0));
    Observe(leg, run.run->train, std::nullopt, *left, assumed);
    return assumed;
  }

  using Key = std::tuple<StationIndex, StationIndex, StationIndex, Seconds, std::string_view>;

  absl::flat_hash_map<Key, Observed> observed_;
  absl::flat_hash_map<std::pair<StationIndex, StationIndex>, Observations> running_times_;
  std::vector<Wait> waits_;
  std::vector<SiteCoverage> coverage_;
  Encounters encounters_;
  Habits habits_;
};

}  // namespace

Estimate::Estimate(Observations observations) : count(std::ssize(observations)) {
  if (count == 0) return;
  const double median = Median(observations);
  double sum = 0;
  double squares = 0;
  for (const std::int32_t value : observations) {
    const double deviation = std::clamp(value - median, -kReach, kReach);
    sum += deviation;
    squares += deviation * deviation;
  }
  const auto size = static_cast<double>(count);
  mean = median + sum / size;
  const double variance = (squares - sum * sum / size) / std::max(size - 1, 1.0);
  error = std::sqrt((variance + kLeastScatter * kLeastScatter) / size);
}

double Estimate::Given(double prior, double weight) const {
  const double share = weight / (weight + static_cast<double>(count));
  if (count < kFew)
    return prior + (1 - share) * std::clamp(mean - prior, -kReachOfFew, kReachOfFew);
  const double limit = kStandardErrors * error;
  return mean + std::clamp(share * (prior - mean), -limit, limit);
}

Habit Habits::Of(const Activity& activity, const std::string& train) const {
  const auto found = of_activities.find({activity, train});
  return found != of_activities.end() ? found->second : Habit();
}

Habits Learn(const History& history, const Railway& railway) {
  Placer placer(railway, history.stations);
  Learner learner(railway);
  for (const auto pass : {&Learner::Survey, &Learner::AddDay}) {
    for (std::span<const RecordedRun> rest = history.runs; !rest.empty();) {
      const std::span<const RecordedRun> day = FirstDay(rest);
      (learner.*pass)(placer.Place(day));
      rest = rest.subspan(day.size());
    }
  }
  Habits habits = std::move(learner).Finish();
  habits.unknown_stations = placer.unknown();
  return habits;
}

void Adapt(const Habits& habits, Railway& railway) {
  const auto is_believed = [&](std::int64_t sightings) {
    return sightings >= 2 && sightings * kDaysPerSighting >= habits.days;
  };
  const auto step = static_cast<double>(habits.to_the_minute ? rail::kMinute : 1);
  const auto safety_time = [&](double seconds) {
    return std::clamp<Seconds>(std::llround(std::round(seconds / step) * step), 0,
                               kLongestMeetingTime);
  };
  const double meeting = habits.meeting.Given(kUsualMeetingTime, 1);
  for (size_t index = 0; index < railway.sites.size(); ++index) {
    Site& site = railway.sites[index];
    const SiteHabits& seen = habits.at_sites[index];
    if (is_believed(seen.crossings + seen.waits)) site.capacity.tracks.RaiseTo(2);
    if (habits.meeting.count > 0) site.capacity.meeting.LowerTo(safety_time(meeting));
    if (site.reports == rail::ReportedMoves::kUnknown) site.reports = seen.reports;
  }
  for (size_t index = 0; index < railway.sections.size(); ++index) {
    Section& section = railway.sections[index];
    const SectionHabits& seen = habits.in_sections[index];
    if (habits.meeting.count > 0)
      section.capacity.meeting.Infer(safety_time(seen.meeting.Given(meeting, kWeightOfRailway)));
    if (seen.following.count > 0) {
      Figure& following = section.capacity.following;
      following.LowerTo(safety_time(seen.following.Given(static_cast<double>(following.value), 1)));
    }
    if (is_believed(seen.shared)) section.blocks.RaiseTo(2);
  }
}

}  // namespace meetpass::importing
