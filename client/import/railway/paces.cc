#include "client/import/railway/paces.h"

#include <algorithm>
#include <cmath>

namespace meetpass::importing {
namespace {

using rail::Seconds;

// A stop this long is for some work, such as a change of locomotive, unless it ends soon after
// another train has come in.
constexpr Seconds kLongStop = 8 * rail::kMinute;
constexpr Seconds kSoon = 3 * rail::kMinute;
constexpr Seconds kMostUsualDelay = rail::kHour;
// No history makes a run quicker than this share of its timetabled time.
constexpr double kQuickest = 0.33;

// How many observations each broader figure counts for, beside those of the narrower one.
constexpr double kAssumedBesideAll = 1;
constexpr double kAllBesideLate = 4;
constexpr double kLateBesideOwn = 20;
constexpr double kTimetableBesideUsual = 2;
constexpr double kUsualBesideOwn = 8;

// How an activity ends: its change of delay for a late train, and its delay for a punctual one.
struct Expectation {
  double change = 0;
  std::optional<double> usual_delay;
};

Expectation Expect(const Habits& habits, const Activity& activity, const std::string& train,
                   double assumed) {
  const Habit all = habits.Of(activity);
  const Habit own = habits.Of(activity, train);
  const bool is_run = activity.stop == kNoStation;
  if (all.change.count + all.usual_delay.count == 0) {
    const auto time = habits.running_times.find({activity.from, activity.to});
    if (!is_run || time == habits.running_times.end()) return {assumed};
    // The timetable has changed since.
    const auto planned = static_cast<double>(activity.planned);
    const double change = time->second.Given(planned + assumed, kAllBesideLate) - planned;
    return {change, 0};
  }
  // A punctual train sits out a long stop, which says nothing of how short it could be.
  const bool is_long = !is_run && activity.planned > kLeastDwell;
  double change = is_long ? assumed : all.change.Given(assumed, kAssumedBesideAll);
  change = own.late_change.Given(all.late_change.Given(change, kAllBesideLate), kLateBesideOwn);
  const double usual = all.usual_delay.Given(is_run ? change : 0, kTimetableBesideUsual);
  return {change, own.usual_delay.Given(usual, kUsualBesideOwn)};
}

class Pacer {
 public:
  Pacer(const Draft& draft, const Courses& courses, const Habits& habits, const StatedPace& stated)
      : draft_(draft),
        courses_(courses),
        habits_(habits),
        stated_(stated),
        arrivals_(courses.segments()) {
    for (const Course& course : courses.of_trips) {
      for (size_t i = 1; i < course.steps.size(); ++i) {
        if (course.steps[i].at_station())
          arrivals_[course.steps[i].segment].push_back(course.moves[i].time);
      }
    }
    for (std::vector<Seconds>& times : arrivals_) std::ranges::sort(times);
  }

  Paces Run() && {
    for (size_t trip = 0; trip < draft_.trips.size(); ++trip) {
      const Course& course = courses_.of_trips[trip];
      std::vector<Pace>& paces = paces_.of_trips.emplace_back();
      for (size_t i = 0; i < course.steps.size(); ++i)
        paces.push_back(Assume(draft_.trips[trip], course, i));
      ApplyHabits(draft_.trips[trip], course, paces);
    }
    return std::move(paces_);
  }

 private:
  static Seconds Length(const Course& course, size_t step) {
    return course.moves[step + 1].time - course.moves[step].time;
  }
  static bool IsTimedCall(const Course& course, size_t step) {
    return course.steps[step].at_station() && course.moves[step].published;
  }

  Pace Assume(const Trip& trip, const Course& course, size_t i) const {
    const Step& step = course.steps[i];
    const Seconds length = Length(course, i);
    if (!step.at_station()) {
      const Seconds slack =
          (length * stated_.slack_percent.value_or(kAssumedSlackPercent) + 50) / 100;
      return {.least = length - slack, .may_end_early = true};
    }
    const bool is_last = i + 1 == course.steps.size();
    // A call with no time may still be a stop, if a feed lists it.
    const bool passes = i > 0 && (step.call == kNoCall || trip.calls[step.call].passes ||
                                  (!IsTimedCall(course, i) && !trip.calls[step.call].feed_stop));
    Pace pace = {.may_end_early = trip.freight || passes || is_last};
    if (stated_.least_dwell) {
      pace.least = std::min(length, *stated_.least_dwell);
    } else if (IsTimedCall(course, i) && !passes) {
      const std::vector<Seconds>& arrivals = arrivals_[step.segment];
      const auto after = std::ranges::upper_bound(arrivals, course.moves[i + 1].time);
      const Seconds wait = after == arrivals.begin() ? 0 : after[-1] - course.moves[i].time;
      pace.least = length - AssumedDwellSlack(length, wait);
    }
    return pace;
  }

  void ApplyHabits(const Trip& trip, const Course& course, std::vector<Pace>& paces) {
    StationIndex before = kNoStation;
    for (size_t from = 0, to = 1; to < course.steps.size(); ++to) {
      if (!IsTimedCall(course, to)) continue;
      const StationIndex station = course.steps[from].segment;
      const StationIndex next = course.steps[to].segment;
      const Seconds dwell = from > 0 ? Length(course, from) : 0;
      const Expectation stop =
          Expect(habits_, {before, station, next, dwell}, trip.id,
                 static_cast<double>(paces[from].least - Length(course, from)));
      if (from > 0) Tally(stop, paces_.stops);
      if (stop.usual_delay) {
        SetUsualDelay(*stop.usual_delay, course.moves[from].time, paces[from]);
        if (from > 0 && !stated_.least_dwell)
          paces[from].least =
              std::clamp<Seconds>(dwell + std::llround(stop.change), 0, dwell + kMostUsualDelay);
      }
      ApplyToRun(trip, course, from, to, paces);
      before = station;
      from = to;
    }
    // The train leaves the line as soon as it has come in.
    if (const auto delay = paces[paces.size() - 2].usual_delay) paces.back().usual_delay = delay;
  }

  // Shares what is expected of a run among its movements, by their lengths.
  void ApplyToRun(const Trip& trip, const Course& course, size_t from, size_t to,
                  std::vector<Pace>& paces) {
    const Seconds start = course.moves[from + 1].time;
    const Seconds planned = course.moves[to].time - start;
    Seconds least = 0;
    for (size_t i = from + 1; i < to; ++i) least += paces[i].least;
    const Expectation run =
        Expect(habits_, {course.steps[from].segment, kNoStation, course.steps[to].segment, planned},
               trip.id, static_cast<double>(least - planned));
    Tally(run, paces_.runs);
    if (!run.usual_delay) return;
    const auto assumed = static_cast<double>(least);
    const double learned = std::clamp(static_cast<double>(planned) + run.change,
                                      kQuickest * assumed, assumed + kMostUsualDelay);
    const auto first = static_cast<double>(paces[from].usual_delay.value_or(0));
    for (size_t i = from + 1; i < to; ++i) {
      const double done = planned > 0 ? static_cast<double>(course.moves[i + 1].time - start) /
                                            static_cast<double>(planned)
                                      : 1;
      SetUsualDelay(first + (*run.usual_delay - first) * done, course.moves[i].time, paces[i]);
      if (stated_.slack_percent || course.steps[i].at_station()) continue;
      paces[i].least =
          std::llround(least > 0 ? learned * static_cast<double>(paces[i].least) / assumed
                                 : learned / static_cast<double>(to - from - 1));
    }
  }

  // No movement is taken to start before the day does.
  static void SetUsualDelay(double delay, Seconds start, Pace& pace) {
    const Seconds most_early = pace.may_end_early ? std::min(start, kMostUsualDelay) : 0;
    pace.usual_delay = std::clamp<Seconds>(std::llround(delay), -most_early, kMostUsualDelay);
  }

  static void Tally(const Expectation& expectation, Paces::Count& count) {
    ++count.all;
    if (expectation.usual_delay) ++count.learned;
  }

  const Draft& draft_;
  const Courses& courses_;
  const Habits& habits_;
  const StatedPace& stated_;
  std::vector<std::vector<Seconds>> arrivals_;  // By station, in order.
  Paces paces_;
};

}  // namespace

Seconds AssumedDwellSlack(Seconds dwell, Seconds wait) {
  const bool is_wait = dwell < kLongStop || dwell - wait <= kSoon;
  return is_wait ? std::max<Seconds>(dwell - kLeastDwell, 0) : dwell * kAssumedSlackPercent / 100;
}

Paces SetPaces(const Draft& draft, const Courses& courses, const Habits& habits,
               const StatedPace& stated) {
  return Pacer(draft, courses, habits, stated).Run();
}

}  // namespace meetpass::importing
