#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

namespace meetpass::server {

// A thread that runs tasks one at a time, in the order in which they fall due. It starts with the
// first. Thread-safe. Tasks must not throw.
class WorkQueue {
 public:
  WorkQueue() = default;
  ~WorkQueue();

  // Once the queue is closed, the task runs at once on the caller's thread.
  void Post(std::function<void()> task, std::chrono::milliseconds delay = {});

  // Runs the tasks that are left, due or not, and ends the thread. Not to be called by a task.
  void Close();

 private:
  using Clock = std::chrono::steady_clock;

  void Run();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::multimap<Clock::time_point, std::function<void()>> tasks_;
  bool closed_ = false;
  std::thread thread_;
};

}  // namespace meetpass::server
