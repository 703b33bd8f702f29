#include "server/territory/subscribers.h"

#include <utility>

namespace meetpass::server {

std::shared_ptr<const Publication> Subscribers::latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

void Subscribers::Subscribe(const std::shared_ptr<Subscriber>& subscriber) {
  std::unique_lock lock(mutex_);
  if (end_) {
    lock.unlock();
    subscriber->End(*end_);
    return;
  }
  subscribers_.insert(subscriber);
  const auto publication = latest_;
  lock.unlock();
  subscriber->Offer(publication);
}

void Subscribers::Unsubscribe(const std::shared_ptr<Subscriber>& subscriber) {
  const std::lock_guard lock(mutex_);
  subscribers_.erase(subscriber);
}

void Subscribers::Await(Waiter waiter) {
  std::unique_lock lock(mutex_);
  waiters_.push_back(std::move(waiter));
  Settle(std::move(lock));
}

size_t Subscribers::size() const {
  const std::lock_guard lock(mutex_);
  return subscribers_.size();
}

void Subscribers::Tick(std::chrono::milliseconds interval) {
  std::unique_lock lock(mutex_);
  const std::vector subscribers(subscribers_.begin(), subscribers_.end());
  lock.unlock();
  for (const auto& subscriber : subscribers) subscriber->Tick(interval);
}

void Subscribers::Announce(const std::shared_ptr<const Publication>& publication) {
  std::unique_lock lock(mutex_);
  latest_ = publication;
  failure_.reset();
  const std::vector subscribers(subscribers_.begin(), subscribers_.end());
  lock.unlock();
  for (const auto& subscriber : subscribers) subscriber->Offer(publication);
  Settle(std::unique_lock(mutex_));
}

void Subscribers::Fail(const Coverage& attempted, const Refusal& reason) {
  std::unique_lock lock(mutex_);
  failure_.emplace(Failure{attempted, reason});
  Settle(std::move(lock));
}

void Subscribers::End(const Refusal& reason) {
  std::unique_lock lock(mutex_);
  if (end_) return;
  end_ = reason;
  const auto subscribers = std::exchange(subscribers_, {});
  Settle(std::move(lock));
  for (const auto& subscriber : subscribers) subscriber->End(reason);
}

void Subscribers::Settle(std::unique_lock<std::mutex> lock) {
  const auto publication = latest_;
  const auto now = std::chrono::steady_clock::now();
  std::vector<std::pair<Waiter, std::optional<Refusal>>> settled;
  for (Waiter& waiter : std::exchange(waiters_, {})) {
    if (publication->content().coverage.Includes(waiter.needs) &&
        (!publication->solving() || now >= waiter.patient_until)) {
      settled.emplace_back(std::move(waiter), std::nullopt);
    } else if (auto refusal = RefusalFor(waiter)) {
      settled.emplace_back(std::move(waiter), std::move(refusal));
    } else {
      waiters_.push_back(std::move(waiter));
    }
  }
  lock.unlock();
  for (const auto& [waiter, refusal] : settled) {
    if (refusal) {
      waiter.refuse(*refusal);
    } else {
      waiter.answer(*publication);
    }
  }
}

std::optional<Refusal> Subscribers::RefusalFor(const Waiter& waiter) const {
  if (end_) return end_;
  if (waiter.needs.day != latest_->content().coverage.day) {
    return Refusal(Refusal::Code::kAborted, "the day was replaced before solving ended");
  }
  if (failure_ && failure_->attempted.Includes(waiter.needs)) return failure_->reason;
  return std::nullopt;
}

}  // namespace meetpass::server
