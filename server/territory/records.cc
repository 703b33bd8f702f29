#include "server/territory/records.h"

#include <algorithm>
#include <utility>

#include "proto/translation/lookup.h"
#include "proto/translation/train.h"
#include "solver/rail/routes.h"

namespace meetpass::server {
namespace {

// An extra train takes the place of its id, or else the next.
void AddExtraTrains(const std::string& bytes, rail::Timetable& timetable) {
  const auto record = ParseRecord<v1::Timetable>(bytes);
  for (const v1::Train& message : record.trains()) {
    rail::Train train = translation::ToTrain(
        message, timetable.segments,
        [&](const std::string& id) { return translation::FindSegment(timetable, id); });
    train.extra = true;
    const auto place = std::ranges::find(timetable.trains, train.id, &rail::Train::id);
    (place == timetable.trains.end() ? timetable.trains.emplace_back() : *place) = std::move(train);
  }
}

}  // namespace

StoredRevision ToRecord(const Publication& publication, const Publication* previous) {
  const Draft& content = publication.content();
  const rail::Timetable& timetable = *content.timetable;
  const auto trains = previous == nullptr ? publication.AllTrains() : publication.changed();
  v1::Timetable extras;
  for (const rail::TrainIndex index : trains) {
    if (timetable.trains[index].extra &&
        (previous == nullptr || publication.Redefines(index, *previous))) {
      *extras.add_trains() = translation::ToMessage(timetable, timetable.trains[index]);
    }
  }
  return {.revision = publication.revision(),
          .settings_version = content.coverage.settings_version,
          .wall_clock = content.wall_clock,
          .whole = previous == nullptr,
          .extra_trains = extras.SerializeAsString(),
          .trains = EncodeTrains(timetable, content.trains, trains),
          .head = content.head.SerializeAsString()};
}

std::shared_ptr<const Publication> ToPublication(
    const std::shared_ptr<const LoadedTimetable>& loaded, DayId day,
    std::span<const StoredRevision> revisions) {
  if (revisions.empty() || !revisions.front().whole) throw StorageError("it has no whole schedule");
  std::shared_ptr<rail::Timetable> extended;
  Draft draft{.loaded = loaded, .timetable = loaded->timetable};
  std::uint64_t expected = revisions.front().revision;
  for (const StoredRevision& revision : revisions) {
    if (revision.revision != expected) {
      throw StorageError(fmt::format("revision {} is missing", expected));
    }
    ++expected;
    if (!revision.extra_trains.empty()) {
      if (!extended)
        draft.timetable = extended = std::make_shared<rail::Timetable>(*loaded->timetable);
      AddExtraTrains(revision.extra_trains, *extended);
    }
    draft.trains.resize(draft.timetable->trains.size());
    draft.trains = DecodeTrains(*draft.timetable, revision.trains, std::move(draft.trains));
  }
  const auto lacks = [&](size_t train) {
    return StorageError(
        fmt::format("its schedule lacks train {}", draft.timetable->trains[train].id));
  };
  if (const auto absent = std::ranges::find(draft.trains, nullptr); absent != draft.trains.end())
    throw lacks(absent - draft.trains.begin());
  draft.timetable = rail::OnRoutes(draft.timetable, rail::RoutesOf(draft.trains));
  for (size_t i = 0; i < draft.trains.size(); ++i) {
    if (!Fits(*draft.timetable, draft.timetable->trains[i], *draft.trains[i])) throw lacks(i);
  }

  const StoredRevision& last = revisions.back();
  draft.head = ParseRecord<v1::Schedule>(last.head);
  if (draft.head.territory() != loaded->timetable->territory) {
    throw StorageError("its schedule is another territory's");
  }
  draft.coverage = {day, draft.head.event_sequence(), last.settings_version};
  draft.wall_clock = last.wall_clock;
  return std::make_shared<const Publication>(std::move(draft), last.revision, nullptr);
}

}  // namespace meetpass::server
