#include "client/reports/history_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <unordered_set>

#include "client/reports/terminal.h"
#include "proto/translation/event.h"
#include "proto/translation/lookup.h"
#include "proto/translation/timetable.h"
#include "solver/rail/situation.h"

namespace meetpass::client {
namespace {

std::string OrDash(const std::string& text) { return text.empty() ? "-" : text; }

// As the table's column at that place, unless the server asked for no names.
void AddSenders(std::span<const DescribedEvent> events, std::ptrdiff_t column, Table& table) {
  const auto is_unsigned = [](const DescribedEvent& event) {
    return event.logged->sent_by().empty();
  };
  if (std::ranges::all_of(events, is_unsigned)) return;
  for (size_t row = 0; row < table.size(); ++row) {
    table[row].insert(table[row].begin() + column,
                      row == 0 ? "Sent by" : OrDash(events[row - 1].logged->sent_by()));
  }
}

bool Names(const rail::Timetable& timetable, const rail::Event& event, const std::string& train) {
  if (const auto* extra = event.as<rail::ExtraTrain>()) return extra->train.id == train;
  return std::ranges::any_of(rail::TrainsOf(event), [&](rail::TrainIndex index) {
    return timetable.trains[index].id == train;
  });
}

bool IsUnmet(const v1::Schedule& schedule, const std::string& id) {
  return std::ranges::any_of(schedule.alerts(), [&](const v1::Alert& alert) {
    return alert.kind() == v1::ALERT_KIND_OVERRIDE_NOT_MET && !alert.events().empty() &&
           alert.events(0) == id;
  });
}

}  // namespace

std::string FormatDays(const v1::ListDaysResponse& days) {
  Table table = {{"Day", "Date", "Events", "Revisions"}};
  for (const v1::Day& day : days.days()) {
    table.push_back({std::to_string(day.id()), OrDash(day.service_date()),
                     std::to_string(day.events()),
                     fmt::format("{} to {}", day.first_revision(), day.last_revision())});
  }
  if (table.size() > 1) table.back().emplace_back("current");
  return FormatTable(std::move(table));
}

std::vector<DescribedEvent> DescribeEvents(const RecordedDay& day, const EventFilter& filter) {
  // An event may name an extra train, so each is read with those before it applied.
  rail::Situation situation(
      std::make_shared<const rail::Timetable>(translation::ToTimetable(day.timetable)));
  std::unordered_set<std::string> of_the_train;
  std::vector<DescribedEvent> described;
  for (const v1::LoggedEvent& logged : day.events) {
    const rail::Timetable& timetable = *situation.timetable();
    const rail::Event event = translation::ToEvent(logged.event(), timetable);
    if (filter.train &&
        (Names(timetable, event, *filter.train) || of_the_train.contains(event.replaces))) {
      of_the_train.insert(event.id);
    }
    const bool stands = logged.superseded_by().empty();
    if ((!filter.train || of_the_train.contains(event.id)) &&
        (!filter.no_positions || event.as<rail::Position>() == nullptr) &&
        (!filter.standing_overrides || (stands && event.is_override()))) {
      described.push_back({&logged, translation::Describe(timetable, event)});
    }
    situation.Apply(event);
  }
  if (filter.train) translation::FindTrain(*situation.timetable(), *filter.train);
  return described;
}

v1::ListEventsResponse ToMessage(std::span<const DescribedEvent> events) {
  v1::ListEventsResponse message;
  for (const DescribedEvent& event : events) *message.add_events() = *event.logged;
  return message;
}

std::string FormatEvents(std::span<const DescribedEvent> events) {
  if (events.empty()) return "No events.\n";
  Table table = {{"No.", "Id", "Time", "Superseded by", "Event"}};
  for (const auto& [logged, text] : events) {
    const std::optional<rail::Seconds> time = rail::ParseClockTime(logged->event().time());
    table.push_back({std::to_string(logged->sequence()), logged->event().id(),
                     time ? rail::FormatClockTime(*time) : "-", OrDash(logged->superseded_by()),
                     text});
  }
  AddSenders(events, 3, table);
  return FormatTable(std::move(table));
}

std::string FormatOverrides(std::span<const DescribedEvent> overrides,
                            const v1::Schedule& schedule) {
  if (overrides.empty()) return "No override stands.\n";
  Table table = {{"Id", "Override"}};
  for (const auto& [logged, text] : overrides) {
    const std::string& id = logged->event().id();
    table.push_back({id, text, IsUnmet(schedule, id) ? "NOT MET" : ""});
  }
  AddSenders(overrides, 1, table);
  return FormatTable(std::move(table)) + "To end one: meetpass lift ID\n";
}

}  // namespace meetpass::client
