#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/connection/history.h"
#include "meetpass/v1/service.pb.h"

// A territory's days and events as text for people.
namespace meetpass::client {

std::string FormatDays(const v1::ListDaysResponse& days);

struct EventFilter {
  // Its events, with their revisions and withdrawals.
  std::optional<std::string> train = {};
  bool no_positions = false;
  bool standing_overrides = false;

  bool passes_all() const { return !train && !no_positions && !standing_overrides; }
};

struct DescribedEvent {
  const v1::LoggedEvent* logged = nullptr;  // Points into the day.
  std::string text;
};

// Throws rail::InputError if the day has no such train as the filter names.
std::vector<DescribedEvent> DescribeEvents(const RecordedDay& day, const EventFilter& filter);

v1::ListEventsResponse ToMessage(std::span<const DescribedEvent> events);

std::string FormatEvents(std::span<const DescribedEvent> events);

// Marks those that the schedule does not meet.
std::string FormatOverrides(std::span<const DescribedEvent> overrides,
                            const v1::Schedule& schedule);

}  // namespace meetpass::client
