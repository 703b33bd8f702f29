#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_set>
#include <vector>

#include "server/territory/publication.h"
#include "server/territory/refusal.h"

namespace meetpass::server {

// Follows a territory. Its methods are called from any thread, and must not block.
class Subscriber {
 public:
  virtual ~Subscriber() = default;
  // An offer may be overtaken by a newer one, and may even come after End.
  virtual void Offer(const std::shared_ptr<const Publication>& publication) = 0;
  virtual void End(const Refusal& reason) = 0;
  // The next tick comes after `interval`.
  virtual void Tick(std::chrono::milliseconds /*interval*/) {}
};

// Waits for a solve to finish. Exactly one of the two functions is called, once, from any thread.
struct Waiter {
  Coverage needs;
  // From then on an unfinished solve's schedule will do, since a busy feed may let none finish.
  std::chrono::steady_clock::time_point patient_until;
  std::function<void(const Publication&)> answer;
  std::function<void(const Refusal&)> refuse;
};

// Holds a territory's latest publication and tells those who want it. Thread-safe; no method waits
// for a solve, the disk or the network.
class Subscribers {
 public:
  explicit Subscribers(std::shared_ptr<const Publication> first) : latest_(std::move(first)) {}

  std::shared_ptr<const Publication> latest() const;

  // Offers the latest publication at once.
  void Subscribe(const std::shared_ptr<Subscriber>& subscriber);
  void Unsubscribe(const std::shared_ptr<Subscriber>& subscriber);
  void Await(Waiter waiter);
  // How many subscribers there are.
  size_t size() const;
  void Tick(std::chrono::milliseconds interval);

  // Publications come in the order of their revisions.
  void Announce(const std::shared_ptr<const Publication>& publication);
  // Refuses those who wait for no more than `attempted`, now and until the next announcement.
  void Fail(const Coverage& attempted, const Refusal& reason);
  // Turns everyone away, for good. Only the first reason counts.
  void End(const Refusal& reason);

 private:
  struct Failure {
    Coverage attempted;
    Refusal reason;
  };

  // Answers or refuses the waiters whose wait is over, having released the lock.
  void Settle(std::unique_lock<std::mutex> lock);
  std::optional<Refusal> RefusalFor(const Waiter& waiter) const;

  mutable std::mutex mutex_;
  std::shared_ptr<const Publication> latest_;
  std::unordered_set<std::shared_ptr<Subscriber>> subscribers_;
  std::vector<Waiter> waiters_;
  std::optional<Failure> failure_;
  std::optional<Refusal> end_;
};

}  // namespace meetpass::server
