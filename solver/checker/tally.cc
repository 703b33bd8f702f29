#include "solver/checker/tally.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::Figures;
using rail::Seconds;

constexpr Seconds kNever = std::numeric_limits<Seconds>::max();

// The figures of the movements timetabled to start before `cutoff`. Those that a diversion bypasses
// are each as late as the last of its legs that is run.
Figures Count(const rail::Train& train, const rail::ScheduledTrain& scheduled, Seconds cutoff) {
  const auto run = static_cast<int>(scheduled.tracks.size());
  const rail::Diversion* taken = train.diversion();
  const int first_leg = taken != nullptr ? int{taken->fork} : run;
  const int after_legs =
      taken != nullptr ? std::min(run, first_leg + static_cast<int>(taken->legs.size())) : run;
  Figures figures;
  const auto count = [&](const rail::Movement& timetabled, int i, bool missed) {
    const Seconds delay = std::max<Seconds>(scheduled.times[i + 1] - train.movements[i].end, 0);
    if (missed || (delay > 0 && timetabled.start < cutoff)) ++figures.delayed_movements;
    if (timetabled.start >= cutoff) return;
    figures.total_delay += delay;
    figures.final_delay = delay;
  };
  for (int i = 0; i < run; ++i) {
    if (i < first_leg || i >= after_legs) {
      count(train.movements[i], i, false);
    } else if (i + 1 == after_legs) {
      for (const rail::Movement& bypassed : taken->bypassed) count(bypassed, i, taken->cost > 0);
      figures.diverted_trains = 1;
      figures.diversion_cost = taken->cost;
    }
  }
  figures.total_delay += figures.diversion_cost;
  figures.final_delay += figures.diversion_cost;
  figures.delayed_trains = figures.final_delay > 0 ? 1 : 0;
  return figures;
}

std::int64_t ValueOf(const Figures& figures, rail::Objective objective) {
  switch (objective) {
    case rail::Objective::kFinalDelay:
      return figures.final_delay;
    case rail::Objective::kDelayedTrains:
      return figures.delayed_trains;
    case rail::Objective::kDelayedMovements:
      return figures.delayed_movements;
    case rail::Objective::kTotalDelay:
      break;
  }
  return figures.total_delay;
}

// The figures, and the objective with each train at its weight.
std::pair<Figures, std::int64_t> Sum(const rail::Timetable& timetable,
                                     const rail::Schedule& schedule, std::span<const Tally> tallies,
                                     Seconds cutoff, rail::Objective objective) {
  Figures sum;
  std::int64_t value = 0;
  for (std::size_t train = 0; train < tallies.size(); ++train) {
    const Tally& tally = tallies[train];
    if (tally.figures.diverted_trains == 0 &&
        (tally.worst_delay == 0 || tally.first_timetabled_start >= cutoff)) {
      continue;
    }
    const Figures figures = tally.last_timetabled_start < cutoff
                                ? tally.figures
                                : Count(timetable.trains[train], *schedule.trains[train], cutoff);
    sum += figures;
    value += tally.weight * ValueOf(figures, objective);
  }
  return {sum, value};
}

std::string Describe(const Figures& figures) {
  std::string text = fmt::format("total delay {} s, final delay {} s, {} trains, {} movements",
                                 figures.total_delay, figures.final_delay, figures.delayed_trains,
                                 figures.delayed_movements);
  if (figures.diverted_trains == 0 && figures.diversion_cost == 0) return text;
  return fmt::format("{}, {} diverted for {} s", text, figures.diverted_trains,
                     figures.diversion_cost);
}

void CheckLimit(const Facts& facts, const rail::Schedule& schedule, std::span<const Tally> tallies,
                Seconds limit, std::vector<std::string>& claims) {
  const rail::Timetable& timetable = *facts.timetable();
  for (rail::TrainIndex index = 0; index < std::ssize(tallies); ++index) {
    if (tallies[index].worst_delay <= limit || tallies[index].last_end < facts.now()) continue;
    const rail::Train& train = timetable.trains[index];
    const rail::ScheduledTrain& run = *schedule.trains[index];
    for (rail::MovementIndex i = 0; i < std::ssize(run.tracks); ++i) {
      const Seconds delay = run.times[i + 1] - train.movements[i].end;
      if (delay <= limit || facts.MayHaveHappened(index, run, i + 1)) continue;
      claims.push_back(fmt::format("train {} is {} late in {}, but the summary's max_delay is {}",
                                   train.id, rail::FormatDuration(delay),
                                   NameOf(timetable.segments[train.movements[i].segment]),
                                   rail::FormatDuration(limit)));
      break;
    }
  }
}

}  // namespace

Tally TallyOf(const rail::Train& train, const rail::ScheduledTrain& scheduled) {
  if (scheduled.tracks.empty()) return {};
  Tally tally{.figures = Count(train, scheduled, kNever),
              .weight = train.weight,
              .first_timetabled_start = train.movements.front().start,
              .last_timetabled_start = train.movements.back().start,
              .last_end = scheduled.times.back()};
  for (std::size_t i = 0; i < scheduled.tracks.size(); ++i) {
    tally.worst_delay =
        std::max(tally.worst_delay, scheduled.times[i + 1] - train.movements[i].end);
  }
  return tally;
}

std::vector<std::string> FindFalseClaims(const Facts& facts, const rail::Schedule& schedule,
                                         std::span<const Tally> tallies,
                                         const rail::Settings& settings) {
  const std::optional<Seconds> now = facts.now();
  std::vector<std::string> claims;
  const rail::Summary& summary = schedule.summary;
  const Seconds cutoff = now && settings.horizon ? *now + *settings.horizon : kNever;
  const auto [figures, value] =
      Sum(*facts.timetable(), schedule, tallies, cutoff, settings.objective);
  if (summary.figures != figures) {
    claims.push_back(fmt::format("the summary says {}, but the movements give {}",
                                 Describe(summary.figures), Describe(figures)));
  }
  if (summary.objective != settings.objective) {
    claims.emplace_back("the summary's objective is not the one in the settings");
  }

  if (summary.objective_value != value) {
    claims.push_back(fmt::format("the summary's objective value is {}, but the movements give {}",
                                 summary.objective_value, value));
  }
  if (summary.lower_bound > value) {
    claims.push_back(fmt::format("the lower bound, {}, is above the schedule's own value, {}",
                                 summary.lower_bound, value));
  } else if (summary.proved_by && summary.lower_bound != value) {
    claims.push_back(fmt::format("the schedule is called proven at {}, but the lower bound is {}",
                                 value, summary.lower_bound));
  }

  if (settings.max_delay && summary.max_delay < settings.max_delay) {
    claims.push_back(fmt::format("max_delay is set to {}, but the summary states {}",
                                 rail::FormatDuration(*settings.max_delay),
                                 summary.max_delay ? "a tighter limit" : "no limit"));
  }
  if (summary.max_delay) CheckLimit(facts, schedule, tallies, *summary.max_delay, claims);
  return claims;
}

}  // namespace meetpass::checker
