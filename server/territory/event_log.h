#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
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

// A day's accepted events at one moment. Copies share them, so a copy takes no time however many
// there are, and another thread may read it while the day goes on.
class Events {
 public:
  struct Entry {
    std::uint64_t sequence = 0;
    rail::Event event;
    std::string message;  // As it is stored.
    v1::Role sent_as = v1::ROLE_UNSPECIFIED;
    std::shared_ptr<const Entry> previous;

    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    Entry(std::uint64_t number, rail::Event read, std::string stored, v1::Role role,
          std::shared_ptr<const Entry> before);
    ~Entry();
  };

  std::uint64_t size() const { return last_ ? last_->sequence : 0; }
  const Entry& back() const { return *last_; }
  // Those with a higher sequence number, in order.
  std::vector<const Entry*> After(std::uint64_t sequence) const;
  void Add(rail::Event event, std::string message, v1::Role sent_as);

 private:
  std::shared_ptr<const Entry> last_;
};

// A day's events, and the judge of the next. Not thread-safe.
class EventLog {
 public:
  // Is given each new event, with its id, before the log takes it.
  using Recorder = std::function<void(const StoredEvent&, const rail::Event&)>;

  explicit EventLog(std::shared_ptr<const rail::Timetable> timetable, Events events = {});

  // The event as the solver reads it; nothing if the log has it already. Throws rail::InputError
  // for a bad event, and Refusal if its id stands for another.
  std::optional<rail::Event> Read(v1::Event message) const;
  // Throws what Read and `record` throw. Nothing changes then.
  Receipt Append(v1::Event message, const Recorder& record, const Sender& sender = {});
  // Throws Refusal if the sender is a feed, and the event is an override or would take the place of
  // a dispatcher's.
  void CheckMaySend(const v1::Event& message, const Sender& sender) const;

  const Events& events() const { return events_; }
  // Of the events as they are stored.
  std::int64_t bytes() const { return bytes_; }
  bool Has(const std::string& id) const { return places_.contains(id); }
  // With the extra trains.
  const rail::Timetable& timetable() const { return *situation_.timetable(); }

 private:
  struct Place {
    const Events::Entry* entry = nullptr;
    size_t line = 0;  // An event shares it with its revisions and withdrawals.
  };

  void Index(const Events::Entry& entry);
  std::string UnusedId() const;

  rail::Situation situation_;
  Events events_;
  std::int64_t bytes_ = 0;
  std::unordered_map<std::string_view, Place> places_;  // By id.
  std::vector<const Events::Entry*> standing_;          // By line.
};

// A hold or a pin, as opposed to news of the railway.
bool IsOverride(const v1::Event& message);

}  // namespace meetpass::server
