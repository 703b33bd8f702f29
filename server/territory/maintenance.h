#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>
#include <thread>

#include "server/storage/store.h"
#include "server/territory/work_queue.h"

namespace meetpass::server {

// Looks after the store: finds out whether it works, prunes old days and makes backups.
// Thread-safe.
class Maintenance {
 public:
  // It writes nothing in its first second.
  Maintenance(Store& store, std::optional<std::chrono::milliseconds> retention);
  ~Maintenance() { Close(); }

  // False while writes fail, or the disk does not answer. Never waits.
  bool healthy() const;

  // Runs the task on the thread for backups, which may call the next.
  void PostBackup(std::function<void()> task) { backups_.Post(std::move(task)); }
  // Throws StorageError, or Refusal after Close or once `wanted` is false.
  StoreCopy MakeBackup(const std::function<bool()>& wanted);

  void Close();

 private:
  using Clock = std::chrono::steady_clock;

  void Run(const std::stop_token& stop);
  void Probe();
  // True if there is more to do.
  bool Prune();

  Store& store_;
  const std::optional<std::chrono::milliseconds> retention_;
  std::atomic<bool> failing_ = false;
  std::atomic<Clock::time_point> probed_ = Clock::now();
  std::atomic<bool> closed_ = false;
  WorkQueue backups_;
  std::jthread thread_;
};

}  // namespace meetpass::server
