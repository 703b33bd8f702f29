#include "client/import/railway/habits.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "client/import/railway/encounters.h"
#include "client/import/railway/paces.h"
#include "client/import/railway/recorded_day.h"

namespace meetpass::importing {
namespace {

using rail::Seconds;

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

  bool reliable() const {
    return static_cast<double>(recorded) >= kReliable * static_cast<double>(moves);
  }
};

class Learner {
 public:
  explicit Learner(const Railway& railway)
      : coverage_(railway.sites.size()), encounters_(railway) {}

  void AddDay(const std::vector<PlacedRun>& runs) {
    if (runs.empty()) return;
    ++habits_.days;
    habits_.runs += std::ssize(runs);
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
    for (const std::string_view who : {std::string_view(), std::string_view(train)}) {
      Observed& observed =
          observed_[{activity.from, activity.stop, activity.to, activity.planned, who}];
      if (ready <= kOnTime) observed.usual_delay.push_back(static_cast<std::int32_t>(delay));
      if (!before) continue;
      const auto change = static_cast<std::int32_t>(delay - *before);
      if (ready >= kOnTime) observed.late_change.push_back(change);
      if (who.empty()) observed.change.push_back(change);
    }
  }

  // Where only the arrival or only the departure of a call is recorded, the other is taken to be as
  // it would be forecast with no history. What is learned for the next move then makes up for that.
  void AddRun(const PlacedRun& run) {
    const std::string& train = run.run->train;
    std::optional<Seconds> arrived;
    for (size_t i = 0; i + 1 < run.stays.size(); ++i) {
      const Stay& stay = run.stays[i];
      const Stay& next = run.stays[i + 1];
      Count(stay.departure, coverage_[stay.station][1]);
      Count(next.arrival, coverage_[next.station][0]);
      const Seconds dwell = i > 0 ? stay.departure.planned - stay.arrival.planned : 0;
      const Activity stop = {i > 0 ? run.stays[i - 1].station : kNoStation, stay.station,
                             next.station, dwell};
      const Activity leg = {stay.station, kNoStation, next.station,
                            next.arrival.planned - stay.departure.planned};
      // How late for this departure the train that it was to meet came in.
      std::optional<Seconds> met;
      Seconds planned_wait = 0;
      if (const Stay* other = encounters_.TimetabledMeet(stay)) {
        planned_wait = other->arrival.planned - stay.arrival.planned;
        if (other->arrival.delay) met = *other->arrival.actual() - stay.departure.planned;
      }
      std::optional<Seconds> left = stay.departure.delay;
      std::optional<Seconds> ready;
      if (i == 0 || arrived)
        ready = i == 0 ? 0 : *arrived - std::max<Seconds>(dwell - kLeastDwell, 0);
      // A train that stayed on long after the other had come was not just waiting for it.
      const bool waited =
          ready && met && *met + kUsualMeetingTime > std::max<Seconds>(*ready, 0) &&
          left.value_or(next.arrival.delay.value_or(0)) <= *met + kLongestMeetingTime;
      if (waited && left && *met <= *left) {
        waits_.push_back({SectionOf(stay.goes), *left - *met});
      } else if (ready && left) {
        Observe(stop, train, i > 0 ? arrived : std::nullopt, *ready, *stay.departure.delay);
      } else if (waited && next.arrival.delay) {
        if (*met - kUsualMeetingTime <= *next.arrival.delay)
          waits_.push_back({SectionOf(stay.goes), *next.arrival.delay - *met, leg});
      } else if (ready) {
        left = std::max<Seconds>(arrived.value_or(0) - AssumedDwellSlack(dwell, planned_wait), 0);
        if (!stay.departure.delay) Observe(stop, train, std::nullopt, *ready, *left);
      }
      arrived = next.arrival.delay;
      if (left && arrived) {
        Observe(leg, train, left, *left, *next.arrival.delay);
        running_times_[{leg.from, leg.to}].push_back(
            static_cast<std::int32_t>(leg.planned + *arrived - *left));
      } else if (stay.departure.delay && next.departure.delay) {
        arrived = std::max<Seconds>(*left - leg.planned * kAssumedSlackPercent / 100,
                                    std::min<Seconds>(*left, 0));
      }
    }
  }

  using Key = std::tuple<StationIndex, StationIndex, StationIndex, Seconds, std::string_view>;

  absl::flat_hash_map<Key, Observed> observed_;
  absl::flat_hash_map<std::pair<StationIndex, StationIndex>, Observations> running_times_;
  std::vector<Wait> waits_;
  std::vector<std::array<Coverage, 2>> coverage_;  // By site, of arrivals and of departures.
  Encounters encounters_;
  Habits habits_;
};

}  // namespace

Habit Habits::Of(const Activity& activity, const std::string& train) const {
  const auto found = of_activities.find({activity, train});
  return found != of_activities.end() ? found->second : Habit();
}

Habits Learn(const History& history, const Railway& railway) {
  Placer placer(railway, history.stations);
  Learner learner(railway);
  for (std::span<const RecordedRun> rest = history.runs; !rest.empty();) {
    const std::span<const RecordedRun> day = FirstDay(rest);
    learner.AddDay(placer.Place(day));
    rest = rest.subspan(day.size());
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
