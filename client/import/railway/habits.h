#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/import/railway/railway.h"
#include "client/import/running.h"

// What a history shows of how trains run on a railway. docs/history.md gives the method.
namespace meetpass::importing {

// Observations of one duration or delay, in seconds. Some may be wildly wrong.
using Observations = std::vector<std::int32_t>;

// What is kept of them: a mean that outliers hardly move, and how sure it is.
struct Estimate {
  Estimate() = default;
  explicit Estimate(Observations observations);

  // The mean, drawn towards a prior that counts as `weight` observations. Observations that agree
  // well with each other are drawn no further than their own scatter allows (the limited
  // translation estimator of Efron and Morris).
  double Given(double prior, double weight) const;

  std::int64_t count = 0;
  double mean = 0;
  double error = 0;  // The standard error of the mean.
};

inline constexpr StationIndex kNoStation = -1;

// A run from one call to the next, or a stop, as many trains may make it.
struct Activity {
  StationIndex from = kNoStation;  // None for the stop with which a train begins.
  StationIndex stop = kNoStation;  // None for a run.
  StationIndex to = kNoStation;
  rail::Seconds planned = 0;  // Its timetabled length.

  auto operator<=>(const Activity&) const = default;
};

// How an activity ends, in seconds, where no other train holds it up.
struct Habit {
  Estimate usual_delay;  // Of trains that were on time for it.
  Estimate late_change;  // In the delay of trains that were late for it.
  Estimate change;       // The same, of all trains.
};

struct SiteHabits {
  std::int64_t crossings = 0;
  std::int64_t waits = 0;  // Those of them in which one train lost time there, and stayed as late.
  rail::ReportedMoves reports = rail::ReportedMoves::kUnknown;
};

struct SectionHabits {
  Estimate meeting;         // From one train leaving it to a waiting one entering.
  Estimate following;       // Likewise for the closest quarter of those that run the same way.
  std::int64_t shared = 0;  // How often a train entered well before the one ahead had left.
};

struct Habits {
  std::int64_t days = 0;
  std::int64_t runs = 0;
  std::int64_t times = 0;  // Actual ones.
  bool to_the_minute = true;
  std::vector<std::string> unknown_stations;

  // By activity and train. An empty train stands for all.
  std::map<std::pair<Activity, std::string>, Habit> of_activities;
  // How long the runs between two stations take, whatever was planned for them.
  std::map<std::pair<StationIndex, StationIndex>, Estimate> running_times;
  std::vector<SiteHabits> at_sites;
  std::vector<SectionHabits> in_sections;
  Estimate meeting;  // On the whole railway.

  // Of no observations, if there are none.
  Habit Of(const Activity& activity, const std::string& train = "") const;
};

// The railway must have been measured.
Habits Learn(const History& history, const Railway& railway);

// Gives the railway the loops, blocks, safety times and reporting places that the habits show,
// where the line file does not give them.
void Adapt(const Habits& habits, Railway& railway);

}  // namespace meetpass::importing
