#include "server/territory/work_queue.h"

#include <utility>

namespace meetpass::server {

WorkQueue::~WorkQueue() { Close(); }

void WorkQueue::Post(std::function<void()> task, std::chrono::milliseconds delay) {
  std::unique_lock lock(mutex_);
  if (closed_) {
    lock.unlock();
    task();
    return;
  }
  if (!thread_.joinable()) thread_ = std::thread([this] { Run(); });
  tasks_.emplace(Clock::now() + delay, std::move(task));
  lock.unlock();
  changed_.notify_one();
}

void WorkQueue::Close() {
  {
    const std::lock_guard lock(mutex_);
    if (std::exchange(closed_, true)) return;
  }
  changed_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void WorkQueue::Run() {
  std::unique_lock lock(mutex_);
  while (!closed_ || !tasks_.empty()) {
    if (tasks_.empty()) {
      changed_.wait(lock);
    } else if (const auto due = tasks_.begin()->first; !closed_ && Clock::now() < due) {
      changed_.wait_until(lock, due);
    } else {
      auto task = std::move(tasks_.extract(tasks_.begin()).mapped());
      lock.unlock();
      std::exchange(task, nullptr)();
      lock.lock();
    }
  }
}

}  // namespace meetpass::server
