#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "meetpass/v1/event.pb.h"
#include "solver/rail/event.h"
#include "solver/rail/situation.h"

namespace meetpass::server {

struct Receipt {
  std::string id;
  std::uint64_t sequence = 0;
  bool duplicate = false;
};

// A day's accepted events, and the judge of the next. Not thread-safe.
class EventLog {
 public:
  // Is given each new event, with its id, before the log takes it.
  using Recorder = std::function<void(std::uint64_t sequence, const v1::Event&)>;

  explicit EventLog(std::shared_ptr<const rail::Timetable> timetable);

  // Throws rail::InputError for a bad event, Refusal if its id stands for another, and whatever
  // `record` throws. Nothing changes then.
  Receipt Append(v1::Event message, const Recorder& record);

  // The event with sequence number n is at n - 1.
  const std::vector<rail::Event>& events() const { return events_; }

 private:
  std::string UnusedId() const;

  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Situation situation_;
  std::vector<rail::Event> events_;
  std::unordered_map<std::string, std::uint64_t> sequences_;
};

}  // namespace meetpass::server
