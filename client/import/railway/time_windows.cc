#include "client/import/railway/time_windows.h"

#include <algorithm>

namespace meetpass::importing {

TimeWindows::Id TimeWindows::Add(rail::Seconds earliest, rail::Seconds latest) {
  windows_.push_back({earliest, latest});
  orders_.emplace_back();
  return static_cast<Id>(windows_.size()) - 1;
}

bool TimeWindows::Narrow(Id id, Window window) {
  Window& now = windows_[id];
  if (window.earliest <= now.earliest && window.latest >= now.latest) return true;
  changes_.emplace_back(id, now);
  now = {std::max(now.earliest, window.earliest), std::min(now.latest, window.latest)};
  return now.earliest <= now.latest;
}

bool TimeWindows::Enforce(Order order) {
  return Narrow(order.second, {earliest(order.first) + order.gap, latest(order.second)}) &&
         Narrow(order.first, {earliest(order.first), latest(order.second) - order.gap});
}

// The changes serve as the queue. A cycle of positive length ends by emptying a window.
bool TimeWindows::Propagate() {
  for (size_t next = 0; next < changes_.size(); ++next) {
    for (const Order order : orders_[changes_[next].first]) {
      if (!Enforce(order)) return false;
    }
  }
  return true;
}

bool TimeWindows::Require(const std::vector<Order>& orders) {
  changes_.clear();
  std::vector<Id> linked;
  const auto add = [&](Order order) {
    if (latest(order.first) + order.gap <= earliest(order.second)) return true;
    for (const Id id : {order.first, order.second}) {
      orders_[id].push_back(order);
      linked.push_back(id);
    }
    return Enforce(order);
  };
  if (std::ranges::all_of(orders, add) && Propagate()) return true;
  for (const Id id : linked) orders_[id].pop_back();
  for (; !changes_.empty(); changes_.pop_back()) {
    windows_[changes_.back().first] = changes_.back().second;
  }
  return false;
}

rail::Seconds TimeWindows::Fix(Id id, rail::Seconds wanted) {
  const rail::Seconds time = std::clamp(wanted, earliest(id), latest(id));
  changes_.clear();
  Narrow(id, {time, time});
  Propagate();
  return time;
}

}  // namespace meetpass::importing
