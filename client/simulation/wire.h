#pragma once

#include <map>
#include <optional>

#include "client/simulation/dice.h"
#include "client/simulation/scenario.h"
#include "solver/rail/event.h"

namespace meetpass::simulation {

// The reports on their way from the CTC. It delays, reorders and repeats them, and loses none.
class Wire {
 public:
  explicit Wire(const Rates& rates) : rates_(rates) {}

  // Sends an event at `time`, which never falls. Returns when it first arrives.
  rail::Seconds Send(const rail::Event& event, rail::Seconds time, Dice& dice);
  // Makes an event arrive at `time`, after all that are already due by then.
  void Deliver(const rail::Event& event, rail::Seconds time) { on_way_.emplace(time, event); }

  std::optional<rail::Seconds> next_arrival() const;
  // The next that has arrived by `time`.
  std::optional<rail::Event> Receive(rail::Seconds time);

 private:
  Rates rates_;
  rail::Seconds stalled_until_ = 0;
  std::multimap<rail::Seconds, rail::Event> on_way_;
};

}  // namespace meetpass::simulation
