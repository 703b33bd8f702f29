#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "meetpass/v1/service.pb.h"
#include "server/storage/store.h"
#include "solver/rail/event.h"
#include "solver/rail/situation.h"

namespace meetpass::server {

struct Receipt {
  std::string id;
  std::uint64_t sequence = 0;
  bool duplicate = false;
};

// Nobody in particular, where the server asks for no name.
struct Sender {
  std::string name;
  v1::Role role = v1::ROLE_UNSPECIFIED;  // In the territory.
};

// A day's accepted events, and the judge of the next. Not thread-safe.
class EventLog {
 public:
  // Is given each new event, with its id, before the log takes it.
  using Recorder = std::function<void(const StoredEvent&, const rail::Event&)>;

  explicit EventLog(std::shared_ptr<const rail::Timetable> timetable);

  // Throws rail::InputError for a bad event, Refusal if its id stands for another, and whatever
  // `record` throws. Nothing changes then.
  Receipt Append(v1::Event message, const Recorder& record, const Sender& sender = {});
  // Throws Refusal if the sender is a feed, and the event is an override or would take the place of
  // a dispatcher's.
  void CheckMaySend(const v1::Event& message, const Sender& sender) const;

  // The event with sequence number n is at n - 1.
  const std::vector<rail::Event>& events() const { return events_; }
  // Of the events as they are stored.
  std::int64_t bytes() const { return bytes_; }
  bool Has(const std::string& id) const { return entries_.contains(id); }
  // With the extra trains.
  const rail::Timetable& timetable() const { return *situation_.timetable(); }

 private:
  struct Entry {
    std::uint64_t sequence = 0;
    size_t line = 0;  // An event shares it with its revisions and withdrawals.
    std::string message;
    v1::Role sent_as = v1::ROLE_UNSPECIFIED;
  };

  std::string UnusedId() const;

  rail::Situation situation_;
  std::int64_t bytes_ = 0;
  std::vector<rail::Event> events_;
  std::unordered_map<std::string, Entry> entries_;  // By id.
  std::vector<std::uint64_t> latest_;  // By line, the sequence number of the event that stands.
};

}  // namespace meetpass::server
