#include "client/reports/train_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"

namespace meetpass::client {
namespace {

using rail::FormatClockTime;
using rail::FormatDuration;

std::string Lateness(rail::Seconds delay) { return delay == 0 ? "-" : FormatDuration(delay); }

// "extra, cut short"; empty for a timetabled train that runs to its end.
std::string Status(const TrainRun& run) {
  std::vector<std::string> words;
  if (run.extra) words.emplace_back("extra");
  if (!run.diversion.empty()) words.emplace_back("diverted");
  if (run.status == v1::TRAIN_STATUS_CANCELLED) {
    words.emplace_back(run.extra ? "cancelled or withdrawn" : "cancelled");
  }
  if (run.status == v1::TRAIN_STATUS_CUT_SHORT) words.emplace_back("cut short");
  if (run.status == v1::TRAIN_STATUS_STRANDED) words.emplace_back("STRANDED");
  return fmt::format("{}", fmt::join(words, ", "));
}

// A time with no word beside it is a forecast.
std::string Marked(rail::Seconds time, v1::Basis basis) {
  if (basis == v1::BASIS_REPORTED) return FormatClockTime(time) + " reported";
  return FormatClockTime(time) + (basis == v1::BASIS_PRESUMED ? " presumed" : "");
}

rail::Seconds WorstDelay(const TrainRun& run, rail::Seconds from) {
  rail::Seconds worst = 0;
  for (const RunMovement& movement : run.movements) {
    if (movement.end >= from) worst = std::max(worst, movement.delay());
  }
  return worst;
}

rail::Seconds FinalDelay(const TrainRun& run) {
  return run.movements.empty() ? 0 : run.movements.back().delay();
}

// A train that does not run to its end matters for as long as it is missed.
bool IsNotable(const TrainRun& run, rail::Seconds from) {
  if (WorstDelay(run, from) > 0) return true;
  if (Status(run).empty()) return false;
  if (run.movements.empty()) return run.timetabled_end.value_or(from) >= from;
  return std::max(run.movements.back().end, run.timetabled_end.value_or(0)) >= from;
}

bool RunsAsTimetabled(const TrainRun& run) {
  return std::ranges::all_of(run.movements, [](const RunMovement& movement) {
    return movement.end == movement.timetabled_end && !movement.changes_track();
  });
}

std::vector<std::string> Row(const TrainRun& run, rail::Seconds from) {
  if (run.movements.empty()) return {run.id, "-", "-", "-", "-", Status(run)};
  const RunMovement& last = run.movements.back();
  return {run.id,
          Lateness(std::max(WorstDelay(run, from), last.delay())),
          Lateness(last.delay()),
          FormatClockTime(last.end),
          Place(*last.segment),
          Status(run)};
}

// Those with a status come first and are all listed; then the latest.
std::string FormatRows(std::vector<const TrainRun*> runs, rail::Seconds from,
                       const ViewOptions& options) {
  std::ranges::stable_sort(runs, {}, [&](const TrainRun* run) {
    return std::tuple(run->status != v1::TRAIN_STATUS_STRANDED, Status(*run).empty(),
                      -WorstDelay(*run, from));
  });
  const auto with_status = static_cast<size_t>(
      std::ranges::count_if(runs, [](const TrainRun* run) { return !Status(*run).empty(); }));
  const size_t listed = options.all ? runs.size() : std::min(runs.size(), with_status + kMostRows);
  Table table = {{"Train", "Worst delay", "Final delay", "Ends", "Last segment"}};
  for (size_t i = 0; i < listed; ++i) table.push_back(Row(*runs[i], from));
  std::string text = FormatTable(std::move(table));
  if (listed < runs.size()) {
    text += fmt::format("And {}; see {}.\n", Count(std::ssize(runs) - listed, "more train"),
                        options.way_to_all());
  }
  return text;
}

// How a movement departs from the timetable, beyond the delay that the train brings along.
std::string Changes(const TrainRun& run, const RunMovement& movement) {
  std::vector<std::string> changes;
  const rail::Seconds late_start = movement.start - movement.timetabled_start;
  if (&movement == &run.movements.front() && late_start > 0) {
    changes.push_back(fmt::format("starts {} late", FormatDuration(late_start)));
  }
  if (movement.diverted) changes.emplace_back("diversion");
  if (movement.changes_track()) {
    changes.push_back(
        fmt::format("track {} instead of {}", movement.track, movement.timetabled_track));
  }
  if (movement.lost() != 0) {
    const bool in_station = movement.segment->kind == rail::SegmentKind::kStation;
    const char* const verb = in_station ? "waits" : "loses";
    changes.push_back(fmt::format("{} {}", movement.lost() < 0 ? "makes up" : verb,
                                  FormatDuration(std::abs(movement.lost()))));
  }
  if (movement.end < movement.timetabled_end) {
    changes.push_back(
        fmt::format("leaves {} early", FormatDuration(movement.timetabled_end - movement.end)));
  }
  return fmt::format("{}", fmt::join(changes, "; "));
}

}  // namespace

std::string FormatNotableTrains(std::span<const TrainRun> runs, rail::Seconds now,
                                const ViewOptions& options) {
  const rail::Seconds from = options.all ? 0 : now;
  std::vector<const TrainRun*> notable;
  std::int64_t earlier = 0;
  for (const TrainRun& run : runs) {
    if (IsNotable(run, from)) {
      notable.push_back(&run);
    } else if (IsNotable(run, 0)) {
      ++earlier;
    }
  }
  if (notable.empty() && earlier == 0) {
    return std::ranges::all_of(runs, RunsAsTimetabled) ? "Every train runs as timetabled.\n"
                                                       : "No train is late.\n";
  }
  std::string text =
      notable.empty() ? "No train is late from now on.\n" : FormatRows(notable, from, options);
  if (earlier > 0) {
    text += fmt::format("Late or changed earlier: {}; see {}.\n", Count(earlier, "train"),
                        options.way_to_all());
  }
  return text;
}

std::string FormatChangedTrains(std::span<const TrainRun> runs, rail::Seconds now,
                                const ViewOptions& options) {
  std::vector<const TrainRun*> changed;
  changed.reserve(runs.size());
  for (const TrainRun& run : runs) changed.push_back(&run);
  return changed.empty() ? "" : FormatRows(std::move(changed), now, options);
}

bool EndAlike(const TrainRun& one, const TrainRun& other) {
  const auto ending = [](const TrainRun& run) {
    // An extra train can be revised to run at another time with no delay.
    const rail::Seconds end = run.extra && !run.movements.empty() ? run.movements.back().end : 0;
    return std::tuple(run.status, run.diversion, run.movements.size(), FinalDelay(run), end);
  };
  return ending(one) == ending(other);
}

std::string FormatWholeTrain(const TrainRun& run) {
  const std::string status = Status(run);
  if (run.movements.empty()) return fmt::format("Train {}: {}\n", run.id, status);
  Table table = {{"Segment", "Track", "Enters", "Leaves", "Late", "Change"}};
  for (const RunMovement& movement : run.movements) {
    table.push_back({Place(*movement.segment), movement.on_unknown_track ? "?" : movement.track,
                     Marked(movement.start, movement.start_basis),
                     Marked(movement.end, movement.end_basis), Lateness(movement.delay()),
                     Changes(run, movement)});
  }
  const rail::Seconds delay = FinalDelay(run);
  const std::string missed =
      run.missed_stops.empty() ? "" : fmt::format("; misses {}", fmt::join(run.missed_stops, ", "));
  return fmt::format("Train {}: {}{}{}{}\n{}", run.id, status, status.empty() ? "" : ", ",
                     delay == 0 ? "ends on time" : FormatDuration(delay) + " late", missed,
                     FormatTable(std::move(table)));
}

}  // namespace meetpass::client
