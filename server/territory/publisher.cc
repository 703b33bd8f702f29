#include "server/territory/publisher.h"

#include <utility>

#include "server/territory/log_lines.h"
#include "server/territory/records.h"

namespace meetpass::server {
namespace {

// A whole revision is stored once the changes since the last are this many times its size, so whole
// ones add a fixed share to the cost of changes.
constexpr size_t kBacklogPerWhole = 8;

}  // namespace

std::shared_ptr<const Publication> RecordDay(Store& store, Draft first,
                                             const StoredSettings& settings) {
  const std::string territory = first.head.territory();
  const std::uint64_t revision = store.LastRevision(territory) + 1;
  first.coverage.day =
      store.StartDay({.territory = territory,
                      .service_date = first.loaded->message.service_date(),
                      .timetable = first.loaded->message.SerializeAsString(),
                      .settings = settings,
                      .first = ToRecord(Publication(first, revision, nullptr), nullptr)});
  auto publication = std::make_shared<const Publication>(std::move(first), revision, nullptr);
  LogDay(*publication);
  LogRevision(*publication, {});
  return publication;
}

// The stored backlog is not known here. Taking it as nearly full bounds it across restarts.
Publisher::Publisher(Store& store, std::shared_ptr<const Publication> latest)
    : store_(store),
      subscribers_(std::move(latest)),
      backlog_((kBacklogPerWhole - 1) * subscribers_.latest()->content().trains.size()) {}

std::shared_ptr<const Publication> Publisher::Publish(Draft& draft) {
  const std::lock_guard lock(mutex_);
  const auto previous = subscribers_.latest();
  const DayId day = draft.coverage.day;
  if (deleted_ || day != previous->content().coverage.day) return nullptr;

  auto publication = std::make_shared<const Publication>(std::move(draft), previous->revision() + 1,
                                                         previous.get());
  const size_t backlog = backlog_ + 1 + publication->changed().size();
  const bool whole = backlog > kBacklogPerWhole * publication->content().trains.size();
  try {
    store_.AppendRevision(day, ToRecord(*publication, whole ? nullptr : previous.get()));
  } catch (const StorageError&) {
    draft = publication->content();
    throw;
  }
  backlog_ = whole ? 0 : backlog;
  meter_.NotePublished(publication->content());
  subscribers_.Announce(publication);
  LogRevision(*publication, previous->content().head);
  return publication;
}

void Publisher::StartDay(Draft first, const StoredSettings& settings) {
  const std::lock_guard lock(mutex_);
  subscribers_.Announce(RecordDay(store_, std::move(first), settings));
  backlog_ = 0;
}

void Publisher::DeleteTerritory() {
  const std::lock_guard lock(mutex_);
  store_.Delete(subscribers_.latest()->content().head.territory());
  deleted_ = true;
}

}  // namespace meetpass::server
