#include "server/territory/event_log.h"

#include <fmt/format.h>

#include <random>
#include <utility>

#include "server/territory/refusal.h"
#include "solver/messages/event.h"
#include "solver/messages/quoting.h"

namespace meetpass::server {

EventLog::EventLog(std::shared_ptr<const rail::Timetable> timetable)
    : situation_(std::move(timetable)) {}

Receipt EventLog::Append(v1::Event message, const Recorder& record) {
  message.DiscardUnknownFields();
  if (const auto earlier = entries_.find(message.id()); earlier != entries_.end()) {
    const Entry& entry = earlier->second;
    // The bytes come first: since then, an extra train that it names may have got another route.
    if (entry.message == message.SerializeAsString() ||
        events_[entry.sequence - 1] == messages::ToEvent(message, timetable())) {
      return {message.id(), entry.sequence, true};
    }
    throw Refusal(Refusal::Code::kAlreadyExists,
                  fmt::format("event id {} was already used for event {}, which says something "
                              "else; give this one a new id",
                              messages::Quote(message.id()), entry.sequence));
  }
  rail::Event event = messages::ToEvent(message, timetable());
  situation_.Check(event);

  if (message.id().empty()) message.set_id(UnusedId());
  event.id = message.id();
  const size_t line = event.replaces.empty() ? latest_.size() : entries_.at(event.replaces).line;
  StoredEvent stored{.sequence = events_.size() + 1,
                     .id = event.id,
                     .supersedes = event.replaces.empty() ? 0 : latest_[line],
                     .message = message.SerializeAsString()};
  record(stored, event);

  situation_.Apply(event);
  events_.push_back(std::move(event));
  if (line == latest_.size()) latest_.emplace_back();
  latest_[line] = stored.sequence;
  entries_.emplace(stored.id, Entry{stored.sequence, line, std::move(stored.message)});
  return {stored.id, stored.sequence, false};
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
