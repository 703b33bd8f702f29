#include "server/territory/publication.h"

#include <numeric>
#include <utility>

#include "proto/translation/schedule.h"

namespace meetpass::server {

Draft MakeDraft(std::shared_ptr<const LoadedTimetable> loaded, const Coverage& coverage,
                bool wall_clock, rail::Schedule schedule, bool solving) {
  v1::Schedule head = translation::ToHead(schedule);
  head.set_event_sequence(coverage.events);
  head.mutable_summary()->set_solving(solving);
  return {.loaded = std::move(loaded),
          .timetable = schedule.timetable,
          .coverage = coverage,
          .wall_clock = wall_clock,
          .head = std::move(head),
          .trains = std::move(schedule.trains)};
}

Publication::Publication(Draft draft, std::uint64_t revision, const Publication* previous)
    : content_(std::move(draft)),
      previous_revision_(previous ? previous->revision() : 0),
      changed_(previous ? ChangedSince(*previous) : AllTrains()) {
  content_.head.set_revision(revision);
  content_.head.set_day(content_.coverage.day);
}

std::vector<rail::TrainIndex> Publication::AllTrains() const {
  std::vector<rail::TrainIndex> all(content_.trains.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

bool Publication::Redefines(rail::TrainIndex train, const Publication& earlier) const {
  if (content_.timetable == earlier.content_.timetable) return false;
  const rail::Train& defined = content_.timetable->trains[train];
  const std::vector<rail::Train>& before = earlier.content_.timetable->trains;
  return defined.extra && (train >= std::ssize(before) || before[train] != defined);
}

std::vector<rail::TrainIndex> Publication::ChangedSince(const Publication& earlier) const {
  std::vector<rail::TrainIndex> changed;
  for (rail::TrainIndex index = 0; index < std::ssize(content_.trains); ++index) {
    if (Redefines(index, earlier)) {
      changed.push_back(index);
      continue;
    }
    const auto& before = earlier.content_.trains[index];
    const auto& after = content_.trains[index];
    if (before != after && (*before != *after || before->bases != after->bases))
      changed.push_back(index);
  }
  return changed;
}

v1::Schedule Publication::ToMessage(std::span<const rail::TrainIndex> trains) const {
  v1::Schedule message = content_.head;
  for (const rail::TrainIndex index : trains) {
    translation::FillTrain(*content_.timetable, index, *content_.trains[index],
                           message.add_trains());
  }
  return message;
}

std::shared_ptr<const v1::WatchScheduleResponse> Publication::UpdateFrom(
    const Publication* held) const {
  if (held == nullptr || held->content_.coverage.day != content_.coverage.day) {
    std::call_once(snapshot_.built, [&] { snapshot_.message = MakeUpdate(AllTrains(), true); });
    return snapshot_.message;
  }
  if (held->revision() == previous_revision_) {
    std::call_once(step_.built, [&] { step_.message = MakeUpdate(changed_, false); });
    return step_.message;
  }
  return MakeUpdate(ChangedSince(*held), false);
}

std::shared_ptr<const v1::WatchScheduleResponse> Publication::MakeUpdate(
    std::span<const rail::TrainIndex> trains, bool snapshot) const {
  auto update = std::make_shared<v1::WatchScheduleResponse>();
  *update->mutable_schedule() = ToMessage(trains);
  update->set_snapshot(snapshot);
  return update;
}

}  // namespace meetpass::server
