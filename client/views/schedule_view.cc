#include "client/views/schedule_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "client/terminal/table.h"
#include "client/views/summary_view.h"
#include "client/views/train_run.h"
#include "solver/messages/quoting.h"

namespace meetpass::client {
namespace {

using rail::FormatClockTime;
using rail::FormatDuration;

// "fse-line-1, revision 3, now 08:31:00".
std::string Heading(const v1::Schedule& schedule) {
  std::string heading = schedule.territory();
  if (schedule.revision() > 0) heading += fmt::format(", revision {}", schedule.revision());
  if (!schedule.now().empty()) heading += ", now " + schedule.now();
  return messages::Printable(heading);
}

std::string Place(const rail::Segment& segment) {
  return segment.name.empty() ? segment.id : fmt::format("{} ({})", segment.name, segment.id);
}

std::string Lateness(rail::Seconds delay) { return delay == 0 ? "-" : FormatDuration(delay); }

// How a movement departs from the timetable, beyond the delay that the train brings along.
std::string Changes(const TrainRun& run, const RunMovement& movement) {
  std::vector<std::string> changes;
  const rail::Seconds late_start = movement.start - movement.timetabled->start;
  if (&movement == &run.movements.front() && late_start > 0) {
    changes.push_back(fmt::format("starts {} late", FormatDuration(late_start)));
  }
  if (movement.changes_track()) {
    changes.push_back(fmt::format("track {} instead of {}", movement.track,
                                  movement.segment->tracks[movement.timetabled->track].id));
  }
  if (movement.lost() > 0) {
    const bool in_station = movement.segment->kind == rail::SegmentKind::kStation;
    changes.push_back(fmt::format("{} {}, leaves {}", in_station ? "waits" : "loses",
                                  FormatDuration(movement.lost()), FormatClockTime(movement.end)));
  }
  return fmt::format("{}", fmt::join(changes, "; "));
}

// A row for each movement with a change; none if the train runs as timetabled.
Table ChangeRows(const TrainRun& run) {
  Table rows;
  for (const RunMovement& movement : run.movements) {
    const std::string changes = Changes(run, movement);
    if (changes.empty()) continue;
    rows.push_back({rows.empty() ? run.id : "",
                    rows.empty() ? Lateness(run.movements.back().delay()) : "",
                    FormatClockTime(movement.start), Place(*movement.segment), changes});
  }
  return rows;
}

// In the order of the trains' first changes.
std::string FormatChangeRows(std::vector<Table> trains) {
  constexpr size_t kTimeColumn = 2;
  std::ranges::stable_sort(trains, {}, [](const Table& rows) {
    const std::string& time = rows.front()[kTimeColumn];
    return std::pair(time.size(), time);
  });
  Table table = {{"Train", "Late", "Enters", "Segment", "Change"}};
  for (const Table& rows : trains) table.insert(table.end(), rows.begin(), rows.end());
  return FormatTable(std::move(table));
}

}  // namespace

std::string FormatSchedule(const rail::Timetable& timetable, const v1::Schedule& schedule) {
  std::vector<Table> changed;
  rail::Seconds total_delay = 0;
  for (const TrainRun& run : ToRuns(timetable, schedule)) {
    if (Table rows = ChangeRows(run); !rows.empty()) changed.push_back(std::move(rows));
    for (const RunMovement& movement : run.movements) total_delay += movement.delay();
  }
  std::string text = fmt::format("{}\n\n{}", Heading(schedule), FormatSummary(schedule.summary()));
  if (total_delay != schedule.summary().total_delay().seconds()) {
    text += fmt::format("The figures stop at the horizon; the whole day's total delay is {}.\n",
                        FormatDuration(total_delay));
  }
  if (changed.empty()) return text + "\nEvery train runs as timetabled.\n";
  return text + '\n' + FormatChangeRows(std::move(changed));
}

std::string FormatUpdate(const rail::Timetable& timetable, const v1::Schedule& update) {
  const v1::Summary& summary = update.summary();
  const std::string text = fmt::format("{}: {}\n{}\n{}", Heading(update), FormatFigures(summary),
                                       FormatVerdict(summary), FormatWarnings(summary));
  std::vector<Table> changed;
  for (const TrainRun& run : ToRuns(timetable, update)) {
    changed.push_back(ChangeRows(run));
    if (!changed.back().empty()) continue;
    const RunMovement& first = run.movements.front();
    changed.back().push_back({run.id, Lateness(0), FormatClockTime(first.start),
                              Place(*first.segment), "runs as timetabled"});
  }
  return text + (changed.empty() ? "No train changes.\n" : FormatChangeRows(std::move(changed)));
}

std::string FormatTrains(const rail::Timetable& timetable, const v1::Schedule& schedule) {
  std::string text = fmt::format("{}\n{}\n{}", Heading(schedule), FormatVerdict(schedule.summary()),
                                 FormatWarnings(schedule.summary()));
  for (const TrainRun& run : ToRuns(timetable, schedule)) {
    const rail::Seconds delay = run.movements.back().delay();
    text += fmt::format("\nTrain {}: {}\n", run.id,
                        delay == 0 ? "on time" : FormatDuration(delay) + " late");
    Table table = {{"Segment", "Track", "Enters", "Leaves", "Late", "Change"}};
    for (const RunMovement& movement : run.movements) {
      table.push_back({Place(*movement.segment), movement.track, FormatClockTime(movement.start),
                       FormatClockTime(movement.end), Lateness(movement.delay()),
                       Changes(run, movement)});
    }
    text += FormatTable(std::move(table));
  }
  return text;
}

}  // namespace meetpass::client
