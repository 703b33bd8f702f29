#include "client/views/train_run.h"

#include <string_view>
#include <unordered_map>

namespace meetpass::client {
namespace {

// Not ParseClockTime, since a delay can push a time past the hours that input may have.
rail::Seconds EndOf(const v1::ScheduledMovement& movement, const rail::Movement& timetabled) {
  const rail::Seconds end = timetabled.end + movement.delay().seconds();
  if (rail::FormatClockTime(end) != movement.end()) throw DayReplaced();
  return end;
}

TrainRun ToRun(const rail::Timetable& timetable, const rail::Train& train,
               const v1::ScheduledTrain& scheduled) {
  if (std::ssize(train.movements) != scheduled.movements_size()) throw DayReplaced();
  TrainRun run{.id = train.id, .movements = {}};
  for (int i = 0; i < scheduled.movements_size(); ++i) {
    const v1::ScheduledMovement& movement = scheduled.movements(i);
    const rail::Movement& timetabled = train.movements[i];
    const rail::Segment& segment = timetable.segments[timetabled.segment];
    if (segment.id != movement.segment()) throw DayReplaced();
    const rail::Seconds end = EndOf(movement, timetabled);
    const rail::Seconds start = i > 0 ? run.movements.back().end
                                      : rail::ParseClockTime(movement.start())
                                            .value_or(end - timetabled.end + timetabled.start);
    run.movements.push_back({.segment = &segment,
                             .timetabled = &timetabled,
                             .track = movement.track(),
                             .start = start,
                             .end = end});
  }
  return run;
}

}  // namespace

std::vector<TrainRun> ToRuns(const rail::Timetable& timetable, const v1::Schedule& schedule) {
  std::unordered_map<std::string_view, const rail::Train*> train_by_id;
  for (const rail::Train& train : timetable.trains) train_by_id.emplace(train.id, &train);
  std::vector<TrainRun> runs;
  for (const v1::ScheduledTrain& scheduled : schedule.trains()) {
    const auto found = train_by_id.find(scheduled.id());
    if (found == train_by_id.end()) throw DayReplaced();
    runs.push_back(ToRun(timetable, *found->second, scheduled));
  }
  return runs;
}

}  // namespace meetpass::client
