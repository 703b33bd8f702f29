#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/rail/advice.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

namespace meetpass::rail {

// What the time of a move rests on.
enum class Basis : std::uint8_t { kReported, kPresumed, kForecast };

// Movement i is on tracks[i] from times[i] to times[i + 1]. A train that is cut short or stranded
// has fewer movements than its timetable, and a cancelled one has no tracks and no times.
struct ScheduledTrain {
  std::vector<Seconds> times;
  std::vector<TrackIndex> tracks;
  bool stranded = false;
  Route route = kTimetabledRoute;  // The movements are those of this route.
  // The movements in which it is taken to be on a track that the timetable does not have, in order.
  std::vector<MovementIndex> on_unknown_track;
  // Of its first moves: those that are not forecasts.
  std::vector<Basis> bases;

  Basis basis(int move) const { return move < std::ssize(bases) ? bases[move] : Basis::kForecast; }
  // Two trains that run alike are equal, whatever their times rest on.
  bool operator==(const ScheduledTrain& other) const {
    return times == other.times && tracks == other.tracks && stranded == other.stranded &&
           route == other.route && on_unknown_track == other.on_unknown_track;
  }
};

// The four objectives, over the movements that are run within the horizon. Each train counts once,
// whatever its weight, and to be early counts as to be on time. CountDelay in routes.h says how a
// diverted train counts.
struct Figures {
  Seconds total_delay = 0;
  Seconds final_delay = 0;
  std::int64_t delayed_trains = 0;
  std::int64_t delayed_movements = 0;
  std::int64_t diverted_trains = 0;
  Seconds diversion_cost = 0;  // Part of both delays.

  Figures& operator+=(const Figures& other) {
    total_delay += other.total_delay;
    final_delay += other.final_delay;
    delayed_trains += other.delayed_trains;
    delayed_movements += other.delayed_movements;
    diverted_trains += other.diverted_trains;
    diversion_cost += other.diversion_cost;
    return *this;
  }
  Figures& operator-=(const Figures& other) {
    total_delay -= other.total_delay;
    final_delay -= other.final_delay;
    delayed_trains -= other.delayed_trains;
    delayed_movements -= other.delayed_movements;
    diverted_trains -= other.diverted_trains;
    diversion_cost -= other.diversion_cost;
    return *this;
  }
  bool operator==(const Figures&) const = default;
};

// How much work a solve took.
struct Effort {
  std::int64_t conflicts = 0;  // Distinct conflicts met.
  std::int64_t nodes = 0;      // Of the search.
  std::int64_t columns = 0;    // Of the largest MILP given to CBC.
  std::int64_t rows = 0;
};

struct Summary {
  Figures figures;
  Objective objective = Objective::kTotalDelay;
  std::int64_t objective_value = 0;  // With each train at its weight.
  std::int64_t lower_bound = 0;
  Method found_by = Method::kPropagation;
  // Set once the schedule is proven best for the objective and, among those, for total delay.
  std::optional<Method> proved_by;
  // The limit that this schedule keeps: the setting, or a multiple where that cannot be met.
  std::optional<Seconds> max_delay;
  std::vector<std::string> warnings;
  std::chrono::nanoseconds solve_time{0};
  Effort effort;
  bool reused = false;  // The events changed nothing, so there was no solve.
};

// Cheap to copy. Successive schedules of one Rescheduler share the trains that did not change, so
// comparing pointers finds the ones that may have.
struct Schedule {
  std::optional<Seconds> now;
  std::vector<std::shared_ptr<const ScheduledTrain>> trains;  // In the timetable's order.
  Summary summary;
  std::shared_ptr<const Timetable> timetable;  // With the extra trains, and each on its route.
  std::vector<Instruction> instructions;
  std::vector<Alert> alerts;
  std::vector<Proposal> proposals;
  // The trains of which presumed moves were taken back, since those would have led to a deadlock.
  std::vector<TrainIndex> taken_back;
};

}  // namespace meetpass::rail
