#include "server/territory/event_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "proto/text/quoting.h"
#include "proto/translation/event.h"
#include "server/territory/refusal.h"

namespace meetpass::server {

bool IsOverride(const v1::Event& message) {
  static_assert(rail::kEventKinds == 11,
                "If a feed may not send the new kind, add it here and to Event::is_override.");
  return message.has_hold() || message.has_pin_order() || message.has_pin_meet() ||
         message.has_pin_track();
}

Events::Entry::Entry(std::uint64_t number, rail::Event read, std::string stored, v1::Role role,
                     std::shared_ptr<const Entry> before)
    : sequence(number),
      event(std::move(read)),
      message(std::move(stored)),
      sent_as(role),
      previous(std::move(before)) {}

// One at a time, since a long list would overflow the stack if each entry destroyed the one before.
Events::Entry::~Entry() {
  thread_local std::vector<std::shared_ptr<const Entry>>* waiting = nullptr;
  if (waiting != nullptr) {
    waiting->push_back(std::move(previous));
    return;
  }
  std::vector<std::shared_ptr<const Entry>> own = {std::move(previous)};
  for (waiting = &own; !own.empty();) {
    const std::shared_ptr<const Entry> next = std::move(own.back());
    own.pop_back();
  }
  waiting = nullptr;
}

std::vector<const Events::Entry*> Events::After(std::uint64_t sequence) const {
  std::vector<const Entry*> entries(size() - sequence);
  const Entry* entry = last_.get();
  for (size_t i = entries.size(); i-- > 0; entry = entry->previous.get()) entries[i] = entry;
  return entries;
}

void Events::Add(rail::Event event, std::string message, v1::Role sent_as) {
  last_ = std::make_shared<const Entry>(size() + 1, std::move(event), std::move(message), sent_as,
                                        last_);
}

EventLog::EventLog(std::shared_ptr<const rail::Timetable> timetable, Events events)
    : situation_(std::move(timetable)), events_(std::move(events)) {
  for (const Events::Entry* entry : events_.After(0)) Index(*entry);
}

std::optional<rail::Event> EventLog::Read(v1::Event message) const {
  message.DiscardUnknownFields();
  if (const auto earlier = places_.find(message.id()); earlier != places_.end()) {
    const Events::Entry& entry = *earlier->second.entry;
    // The bytes come first: since then, an extra train that it names may have got another route.
    if (entry.message == message.SerializeAsString() ||
        entry.event == translation::ToEvent(message, timetable()))
      return std::nullopt;
    throw Refusal(Refusal::Code::kAlreadyExists,
                  fmt::format("event id {} was already used for event {}, which says something "
                              "else; give this one a new id",
                              text::Quote(message.id()), entry.sequence));
  }
  rail::Event event = translation::ToEvent(message, timetable());
  situation_.Check(event);
  return event;
}

Receipt EventLog::Append(v1::Event message, const Recorder& record, const Sender& sender) {
  std::optional<rail::Event> event = Read(message);
  if (!event) return {message.id(), places_.at(message.id()).entry->sequence, true};
  message.DiscardUnknownFields();
  if (message.id().empty()) message.set_id(UnusedId());
  event->id = message.id();
  StoredEvent stored{.sequence = events_.size() + 1,
                     .id = event->id,
                     .supersedes = event->replaces.empty()
                                       ? 0
                                       : standing_[places_.at(event->replaces).line]->sequence,
                     .message = message.SerializeAsString(),
                     .sent_by = sender.name,
                     .sent_as = sender.role};
  record(stored, *event);
  events_.Add(*std::move(event), std::move(stored.message), sender.role);
  Index(events_.back());
  return {stored.id, stored.sequence, false};
}

void EventLog::Index(const Events::Entry& entry) {
  situation_.Apply(entry.event);
  bytes_ += std::ssize(entry.message);
  const size_t line =
      entry.event.replaces.empty() ? standing_.size() : places_.at(entry.event.replaces).line;
  standing_.resize(std::max(standing_.size(), line + 1));
  standing_[line] = &entry;
  places_.emplace(entry.event.id, Place{&entry, line});
}

void EventLog::CheckMaySend(const v1::Event& message, const Sender& sender) const {
  if (sender.role != v1::ROLE_FEED) return;
  const auto refusal = [&](const std::string& deed) {
    return Refusal(Refusal::Code::kPermissionDenied,
                   fmt::format("{} needs the role dispatcher; {} is a feed in {}", deed,
                               text::Quote(sender.name), text::Quote(timetable().territory)));
  };
  if (IsOverride(message)) throw refusal("a hold or a pin");
  const auto target =
      places_.find(message.has_withdrawal() ? message.withdrawal().event() : message.replaces());
  if (target == places_.end() || Has(message.id())) return;  // Nothing would be replaced.
  const Events::Entry& standing = *standing_[target->second.line];
  if (standing.event.is_override() || standing.sent_as >= v1::ROLE_DISPATCHER) {
    throw refusal(fmt::format("event {} is a dispatcher's, and taking its place",
                              text::Quote(standing.event.id)));
  }
}

// Random, so that no sender's own numbering runs into it.
std::string EventLog::UnusedId() const {
  thread_local std::mt19937_64 random{std::random_device{}()};
  while (true) {
    std::string id = fmt::format("e-{:012x}", random() >> 16);
    if (!Has(id)) return id;
  }
}

}  // namespace meetpass::server
