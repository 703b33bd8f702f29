#include "client/dashboard/subscription.h"

#include <unordered_set>
#include <utility>

namespace meetpass::dashboard {

Subscription::Subscription(const client::Address& server, const std::string& territory)
    : connection_(server, stop_.get_token()), thread_([this, territory] { Follow(territory); }) {}

Subscription::~Subscription() { stop_.request_stop(); }

std::optional<v1::WatchScheduleResponse> Subscription::Take(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [this] { return pending_ || end_; });
  if (end_) std::rethrow_exception(end_);
  return std::exchange(pending_, std::nullopt);
}

void Subscription::Follow(const std::string& territory) {
  v1::WatchScheduleRequest request;
  request.set_territory(territory);
  try {
    connection_.Watch(request, [this](const auto& message) { Merge(message); });
  } catch (...) {
    const std::lock_guard lock(mutex_);
    end_ = std::current_exception();
    changed_.notify_one();
  }
}

void Subscription::Merge(const v1::WatchScheduleResponse& message) {
  v1::WatchScheduleResponse merged = message;
  const std::lock_guard lock(mutex_);
  if (pending_ && !message.snapshot()) {
    std::unordered_set<std::string_view> newer;
    for (const v1::ScheduledTrain& train : message.schedule().trains()) newer.insert(train.id());
    for (v1::ScheduledTrain& train : *pending_->mutable_schedule()->mutable_trains()) {
      if (!newer.contains(train.id())) *merged.mutable_schedule()->add_trains() = std::move(train);
    }
    merged.set_snapshot(pending_->snapshot());
  }
  pending_ = std::move(merged);
  changed_.notify_one();
}

}  // namespace meetpass::dashboard
