#include "server/territory/event_log.h"

#include <fmt/format.h>

#include <random>
#include <utility>

#include "server/territory/refusal.h"
#include "solver/messages/event.h"
#include "solver/messages/quoting.h"

namespace meetpass::server {

EventLog::EventLog(std::shared_ptr<const rail::Timetable> timetable)
    : timetable_(std::move(timetable)), situation_(timetable_) {}

Receipt EventLog::Append(v1::Event message, const Recorder& record) {
  rail::Event event = messages::ToEvent(message, *timetable_);
  if (const auto earlier = sequences_.find(message.id()); earlier != sequences_.end()) {
    if (events_[earlier->second - 1] == event) return {message.id(), earlier->second, true};
    throw Refusal(Refusal::Code::kAlreadyExists,
                  fmt::format("event id {} was already used for event {}, which says something "
                              "else; give this one a new id",
                              messages::Quote(message.id()), earlier->second));
  }
  situation_.Check(event);

  if (message.id().empty()) message.set_id(UnusedId());
  event.id = message.id();
  message.DiscardUnknownFields();
  const std::uint64_t sequence = events_.size() + 1;
  record(sequence, message);
  situation_.Apply(event);
  events_.push_back(event);
  sequences_.emplace(message.id(), sequence);
  return {message.id(), sequence, false};
}

// Random, so that no sender's own numbering runs into it.
std::string EventLog::UnusedId() const {
  thread_local std::mt19937_64 random{std::random_device{}()};
  while (true) {
    std::string id = fmt::format("e-{:012x}", random() >> 16);
    if (!sequences_.contains(id)) return id;
  }
}

}  // namespace meetpass::server
