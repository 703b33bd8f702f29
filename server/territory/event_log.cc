#include "server/territory/event_log.h"

#include <fmt/format.h>

#include <random>
#include <utility>

#include "proto/text/quoting.h"
#include "proto/translation/event.h"
#include "server/territory/refusal.h"

namespace meetpass::server {
namespace {

// What happens on the railway, as opposed to what a dispatcher decides.
bool IsNews(const v1::Event& message) {
  switch (message.kind_case()) {
    case v1::Event::kDisturbance:
    case v1::Event::kPosition:
    case v1::Event::kClosure:
    case v1::Event::kSpeedRestriction:
    case v1::Event::kCancellation:
    case v1::Event::kExtraTrain:
    case v1::Event::kWithdrawal:
    case v1::Event::KIND_NOT_SET:
      return true;
    default:
      return false;
  }
}

}  // namespace

EventLog::EventLog(std::shared_ptr<const rail::Timetable> timetable)
    : situation_(std::move(timetable)) {}

Receipt EventLog::Append(v1::Event message, const Recorder& record, const Sender& sender) {
  message.DiscardUnknownFields();
  if (const auto earlier = entries_.find(message.id()); earlier != entries_.end()) {
    const Entry& entry = earlier->second;
    // The bytes come first: since then, an extra train that it names may have got another route.
    if (entry.message == message.SerializeAsString() ||
        events_[entry.sequence - 1] == translation::ToEvent(message, timetable())) {
      return {message.id(), entry.sequence, true};
    }
    throw Refusal(Refusal::Code::kAlreadyExists,
                  fmt::format("event id {} was already used for event {}, which says something "
                              "else; give this one a new id",
                              text::Quote(message.id()), entry.sequence));
  }
  rail::Event event = translation::ToEvent(message, timetable());
  situation_.Check(event);

  if (message.id().empty()) message.set_id(UnusedId());
  event.id = message.id();
  const size_t line = event.replaces.empty() ? latest_.size() : entries_.at(event.replaces).line;
  StoredEvent stored{.sequence = events_.size() + 1,
                     .id = event.id,
                     .supersedes = event.replaces.empty() ? 0 : latest_[line],
                     .message = message.SerializeAsString(),
                     .sent_by = sender.name,
                     .sent_as = sender.role};
  record(stored, event);

  situation_.Apply(event);
  bytes_ += std::ssize(stored.message);
  events_.push_back(std::move(event));
  if (line == latest_.size()) latest_.emplace_back();
  latest_[line] = stored.sequence;
  entries_.emplace(stored.id, Entry{stored.sequence, line, std::move(stored.message), sender.role});
  return {stored.id, stored.sequence, false};
}

void EventLog::CheckMaySend(const v1::Event& message, const Sender& sender) const {
  if (sender.role != v1::ROLE_FEED) return;
  const auto refusal = [&](const std::string& deed) {
    return Refusal(Refusal::Code::kPermissionDenied,
                   fmt::format("{} needs the role dispatcher; {} is a feed in {}", deed,
                               text::Quote(sender.name), text::Quote(timetable().territory)));
  };
  if (!IsNews(message)) throw refusal("a hold or a pin");
  const auto target =
      entries_.find(message.has_withdrawal() ? message.withdrawal().event() : message.replaces());
  if (target == entries_.end() || Has(message.id())) return;  // Nothing would be replaced.
  const rail::Event& standing = events_[latest_[target->second.line] - 1];
  if (standing.is_override() || entries_.at(standing.id).sent_as >= v1::ROLE_DISPATCHER) {
    throw refusal(
        fmt::format("event {} is a dispatcher's, and taking its place", text::Quote(standing.id)));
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
