#include "server/territory/history.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>

#include "proto/text/quoting.h"
#include "server/territory/records.h"
#include "server/territory/refusal.h"

namespace meetpass::server {
namespace {

// Keeps a page of extra trains within what a message may be.
constexpr size_t kMostBytesListed = 3 << 20;

v1::ListEventsResponse ReadEvents(Store& store, DayId day, const v1::ListEventsRequest& request) {
  const auto limit = static_cast<int>(
      request.limit() == 0 ? kDefaultEventsListed : std::min(request.limit(), kMostEventsListed));
  v1::ListEventsResponse response;
  size_t bytes = 0;
  for (std::uint64_t after = request.after_sequence();;) {
    const std::vector<StoredEvent> page = store.Events(day, after);
    if (page.empty()) return response;
    for (const StoredEvent& stored : page) {
      if (response.events_size() == limit || bytes > kMostBytesListed) {
        response.set_more(true);
        return response;
      }
      v1::LoggedEvent& event = *response.add_events();
      event.set_sequence(stored.sequence);
      *event.mutable_event() = ParseRecord<v1::Event>(stored.message);
      *event.mutable_recorded_at() =
          google::protobuf::util::TimeUtil::MillisecondsToTimestamp(stored.recorded_at);
      event.set_superseded_by(stored.superseded_by);
      event.set_sent_by(stored.sent_by);
      bytes += event.ByteSizeLong();
    }
    after = page.back().sequence;
  }
}

}  // namespace

// A day may be deleted or pruned between the steps of a reading, which then fails or comes out
// short. A day never returns, so one that is there afterwards was there throughout.
template <typename Reading>
auto History::ReadKept(DayId day, const Reading& read) const {
  try {
    auto result = read();
    FindDay(day);
    return result;
  } catch (const StorageError&) {
    FindDay(day);
    throw;
  }
}

v1::ListDaysResponse History::Days() const {
  v1::ListDaysResponse response;
  for (const StoredDay& stored : StoredDays()) {
    v1::Day& day = *response.add_days();
    day.set_id(stored.id);
    day.set_service_date(stored.service_date);
    day.set_events(stored.events);
    day.set_first_revision(stored.first_revision);
    day.set_last_revision(stored.last_revision);
  }
  return response;
}

v1::ListEventsResponse History::Events(const v1::ListEventsRequest& request) const {
  const DayId day = FindDay(request.day());
  return ReadKept(day, [&] { return ReadEvents(store_, day, request); });
}

v1::Timetable History::Timetable(std::uint64_t day) const {
  const DayId id = FindDay(day);
  return ReadKept(id, [&] { return ParseRecord<v1::Timetable>(store_.Timetable(id)); });
}

std::shared_ptr<const Publication> History::Revision(std::uint64_t revision) const {
  const std::vector<StoredDay> days = StoredDays();
  const auto day = std::ranges::lower_bound(days, revision, {}, &StoredDay::last_revision);
  if (day == days.end() || revision < day->first_revision) {
    throw Refusal(Refusal::Code::kNotFound,
                  fmt::format("territory {} has no revision {}; it has those from {} to {}",
                              text::Quote(territory_), revision, days.front().first_revision,
                              days.back().last_revision));
  }
  return ReadKept(day->id, [&] {
    try {
      return ToPublication(LoadTimetable(ParseRecord<v1::Timetable>(store_.Timetable(day->id))),
                           day->id, store_.Revisions(day->id, revision));
    } catch (const std::runtime_error& error) {
      throw StorageError(fmt::format("revision {} cannot be read: {}", revision, error.what()));
    }
  });
}

std::vector<StoredDay> History::StoredDays() const {
  std::vector<StoredDay> days = store_.Days(territory_);
  if (days.empty()) throw Refusal::Deleted(text::Quote(territory_));
  return days;
}

DayId History::FindDay(std::uint64_t day) const {
  const std::vector<StoredDay> days = StoredDays();
  if (day == 0) return days.back().id;
  const auto id = static_cast<DayId>(day);
  if (std::ranges::count(days, id, &StoredDay::id) > 0) return id;
  throw Refusal(Refusal::Code::kNotFound,
                fmt::format("territory {} has no day {}; ListDays gives its days, and the current "
                            "one is {}",
                            text::Quote(territory_), day, days.back().id));
}

}  // namespace meetpass::server
