#include "client/reports/train_run.h"

#include <fmt/format.h>

#include <charconv>
#include <unordered_map>

#include "proto/translation/schedule.h"
#include "solver/rail/routes.h"

namespace meetpass::client {
namespace {

template <typename Item>
using ById = std::unordered_map<std::string_view, const Item*>;

template <typename Item>
ById<Item> Index(const std::vector<Item>& items) {
  ById<Item> index;
  for (const Item& item : items) index.emplace(item.id, &item);
  return index;
}

template <typename Item>
const Item& Find(const ById<Item>& index, const std::string& id) {
  const auto found = index.find(id);
  if (found == index.end()) throw DayReplaced();
  return *found->second;
}

// With the timetabled times that the delays imply, which is all that is known of an extra train.
TrainRun ToRun(const ById<rail::Segment>& segments, const v1::ScheduledTrain& scheduled) {
  TrainRun run{.id = scheduled.id(), .status = scheduled.status(), .extra = scheduled.extra()};
  for (const v1::ScheduledMovement& movement : scheduled.movements()) {
    const rail::Seconds start = ScheduledTime(movement.start());
    const rail::Seconds end = ScheduledTime(movement.end());
    const rail::Seconds delay = movement.delay().seconds();
    run.movements.push_back({.segment = &Find(segments, movement.segment()),
                             .track = movement.track(),
                             .start = start,
                             .end = end,
                             .timetabled_start = run.movements.empty()
                                                     ? start - delay
                                                     : run.movements.back().timetabled_end,
                             .timetabled_end = end - delay,
                             .diverted = movement.diverted(),
                             .start_basis = movement.start_basis(),
                             .end_basis = movement.end_basis(),
                             .on_unknown_track = movement.on_unknown_track()});
  }
  run.diversion = scheduled.diversion().id();
  for (const std::string& stop : scheduled.diversion().missed_stops())
    run.missed_stops.push_back(Find(segments, stop).label());
  run.diversion_delay = scheduled.diversion().delay().seconds();
  return run;
}

void SetBeside(const rail::Timetable& timetable, const rail::Train& train, TrainRun& run) {
  const bool whole = run.status == v1::TRAIN_STATUS_UNSPECIFIED;
  if (run.movements.size() > train.movements.size() ||
      (whole && run.movements.size() < train.movements.size())) {
    throw DayReplaced();
  }
  run.timetabled_end = train.movements.back().end;
  for (size_t i = 0; i < run.movements.size(); ++i) {
    RunMovement& movement = run.movements[i];
    const rail::Movement& timetabled = train.movements[i];
    const rail::Seconds delay = movement.delay();
    // A first leg starts when the train was to go on, so that the longer way shows as time lost.
    movement.timetabled_start = i > 0 ? train.movements[i - 1].end : timetabled.start;
    movement.timetabled_end = timetabled.end;
    if (movement.segment != &timetable.segments[timetabled.segment] || movement.delay() != delay) {
      throw DayReplaced();
    }
    if (timetabled.track != rail::kAnyTrack) {
      movement.timetabled_track = movement.segment->tracks[timetabled.track].id;
    }
  }
}

}  // namespace

std::vector<TrainRun> ToRuns(const rail::Timetable& timetable, const v1::Schedule& schedule) {
  const ById<rail::Segment> segments = Index(timetable.segments);
  const ById<rail::Train> trains = Index(timetable.trains);
  std::vector<TrainRun> runs;
  for (const v1::ScheduledTrain& scheduled : schedule.trains()) {
    TrainRun& run = runs.emplace_back(ToRun(segments, scheduled));
    if (run.extra) continue;
    const rail::Train& train = Find(trains, run.id);
    const std::optional<rail::Route> route = translation::ToRoute(train, scheduled);
    if (!route) throw DayReplaced();
    SetBeside(timetable, rail::OnRoute(train, *route), run);
  }
  return runs;
}

rail::Seconds ScheduledTime(std::string_view text) {
  rail::Seconds time = 0;
  while (!text.empty()) {
    std::uint32_t part = 0;
    const char* const end = std::from_chars(text.begin(), text.end(), part).ptr;
    time = time * 60 + part;
    text.remove_prefix(std::min<size_t>(end - text.begin() + 1, text.size()));
  }
  return time;
}

std::string Place(const rail::Segment& segment) {
  return segment.label() == segment.id ? segment.id
                                       : fmt::format("{} ({})", segment.name, segment.id);
}

}  // namespace meetpass::client
