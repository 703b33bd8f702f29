#include "client/dashboard/followed_day.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "client/connection/history.h"
#include "client/graph/axis.h"
#include "solver/messages/event.h"
#include "solver/messages/timetable.h"

namespace meetpass::dashboard {
namespace {

// A day has tens of thousands, and the page lists only the latest.
constexpr int kMostPositions = 200;

void Describe(const rail::Timetable& timetable, const graph::Axis& axis, Axis& message) {
  message.set_name(axis.name);
  message.set_first_end(axis.first_end);
  message.set_last_end(axis.last_end);
  message.set_measured(axis.measured);
  for (const graph::Stretch& stretch : axis.stretches) {
    Stretch& added = *message.add_stretches();
    added.set_segment(timetable.segments[stretch.segment].id);
    added.set_from(stretch.from);
    added.set_to(stretch.to);
    added.set_forward(stretch.forward == rail::Direction::kOdd ? v1::DIRECTION_ODD
                                                               : v1::DIRECTION_EVEN);
  }
}

std::shared_ptr<const rail::Timetable> Start(std::uint64_t id, v1::Timetable message,
                                             DayStart& start) {
  auto timetable = std::make_shared<const rail::Timetable>(messages::ToTimetable(message));
  start.set_key(fmt::format("{}-{:x}", id, std::hash<std::string>()(message.SerializeAsString())));
  *start.mutable_timetable() = std::move(message);
  for (const graph::Axis& axis : graph::FindAxes(*timetable)) {
    Describe(*timetable, axis, *start.add_axes());
  }
  return timetable;
}

}  // namespace

FollowedDay::FollowedDay(client::Connection& connection, const v1::Schedule& snapshot,
                         DayStart& start)
    : id_(client::FetchDayOf(connection, snapshot)),
      timetable_(
          Start(id_, client::FetchTimetableOfDay(connection, snapshot.territory(), id_), start)),
      situation_(timetable_) {}

void FollowedDay::CatchUp(client::Connection& connection, const v1::Schedule& schedule,
                          Update& update) {
  if (schedule.event_sequence() <= events_.size()) return;
  const std::vector<v1::LoggedEvent> news =
      client::FetchEvents(connection, schedule.territory(), id_, events_.size());
  auto positions_left = std::ranges::count_if(
      news, [](const v1::LoggedEvent& logged) { return logged.event().has_position(); });
  for (const v1::LoggedEvent& logged : news) {
    const rail::Timetable& timetable = *situation_.timetable();
    rail::Event event = messages::ToEvent(logged.event(), timetable);
    const rail::Event* replaced = situation_.Replaced(event);
    const bool is_old = logged.event().has_position() && positions_left-- > kMostPositions;
    if (!is_old || replaced != nullptr) {
      Entry& entry = *update.add_events();
      entry.set_sequence(logged.sequence());
      *entry.mutable_event() = messages::ToMessage(timetable, event);
      entry.set_sent_by(logged.sent_by());
      entry.set_text(messages::Describe(timetable, event));
      if (replaced != nullptr) entry.set_supersedes(replaced->id);
    }
    situation_.Apply(event);
    events_.push_back(std::move(event));
  }
}

}  // namespace meetpass::dashboard
