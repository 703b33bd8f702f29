#pragma once

#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "client/import/railway/courses.h"
#include "client/import/railway/railway.h"
#include "solver/rail/clock_time.h"

namespace meetpass::importing {

// Times, each within a window, under a growing set of least gaps between them: a simple temporal
// network. Any one time can be fixed anywhere in its window, and the others will still fit.
class TimeWindows {
 public:
  using Id = int;

  // `second` is at least `gap` after `first`.
  struct Order {
    Id first = 0;
    Id second = 0;
    rail::Seconds gap = 0;
  };

  Id Add(rail::Seconds earliest, rail::Seconds latest);

  rail::Seconds earliest(Id id) const { return windows_[id].earliest; }
  rail::Seconds latest(Id id) const { return windows_[id].latest; }
  // A quick test, which may pass an order that Require would not.
  bool Allows(Order order) const {
    return earliest(order.first) + order.gap <= latest(order.second);
  }

  // False if they cannot all hold; nothing changes then.
  bool Require(const std::vector<Order>& orders);
  // As near to `wanted` as it can be.
  rail::Seconds Fix(Id id, rail::Seconds wanted);

 private:
  struct Window {
    rail::Seconds earliest = 0;
    rail::Seconds latest = 0;
  };

  bool Narrow(Id id, Window window);
  bool Enforce(Order order);
  bool Propagate();

  std::vector<Window> windows_;
  std::vector<std::vector<Order>> orders_;      // By time: those that it is in.
  std::vector<std::pair<Id, Window>> changes_;  // Each with the window before it.
};

// Two trains that get past each other in a station, the lower visit first. They need two tracks
// even if they are there for the same instant only.
using Meets = std::set<std::pair<Visit, Visit>>;

// Shifts the moves that are not published, so that trains meet and pass where there is room, or
// else where the least would have to be added to the railway.
Meets ChoosePassingTimes(const Railway& railway, Courses& courses);

}  // namespace meetpass::importing
