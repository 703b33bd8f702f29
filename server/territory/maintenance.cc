#include "server/territory/maintenance.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "server/territory/refusal.h"

namespace meetpass::server {
namespace {

constexpr std::chrono::milliseconds kRound{1000};
constexpr std::chrono::seconds kHung{15};
constexpr std::chrono::milliseconds kPruningInterval = std::chrono::minutes(10);
// Leaves the disk to live writes between two steps of pruning.
constexpr std::chrono::milliseconds kPruningPause{20};

}  // namespace

Maintenance::Maintenance(Store& store, std::optional<std::chrono::milliseconds> retention)
    : store_(store),
      retention_(retention),
      thread_([this](const std::stop_token& stop) { Run(stop); }) {}

bool Maintenance::healthy() const { return !failing_ && Clock::now() - probed_.load() < kHung; }

StoreCopy Maintenance::MakeBackup(const std::function<bool()>& wanted) {
  std::optional<StoreCopy> copy = store_.Copy([&] { return !closed_ && wanted(); });
  if (copy) return *std::move(copy);
  throw closed_ ? Refusal::ShuttingDown() : Refusal(Refusal::Code::kAborted, "the caller left");
}

void Maintenance::Close() {
  if (closed_.exchange(true)) return;
  thread_ = {};
  backups_.Close();
}

void Maintenance::Run(const std::stop_token& stop) {
  std::mutex mutex;
  std::condition_variable_any stopped;
  std::unique_lock lock(mutex);
  Clock::time_point next_pruning;
  bool pruning = false;
  while (!stopped.wait_for(lock, stop, pruning ? kPruningPause : kRound,
                           [&] { return stop.stop_requested(); })) {
    if (Clock::now() - probed_.load() >= kRound) Probe();
    if (!retention_ || Clock::now() < next_pruning) continue;
    pruning = Prune();
    if (!pruning) next_pruning = Clock::now() + std::min(*retention_, kPruningInterval);
  }
}

void Maintenance::Probe() {
  try {
    store_.Probe();
    if (failing_.exchange(false)) spdlog::info("storage works again");
  } catch (const std::exception& error) {
    if (!failing_.exchange(true)) spdlog::error("storage is failing: {}", error.what());
  }
  probed_ = Clock::now();
}

bool Maintenance::Prune() {
  try {
    const Pruned step = store_.Prune(std::chrono::system_clock::now() - *retention_);
    if (step.day != 0) spdlog::info("{}: day {} is past the retention", step.territory, step.day);
    return step.more;
  } catch (const std::exception& error) {
    spdlog::error("old days are not pruned for now: {}", error.what());
    return false;
  }
}

}  // namespace meetpass::server
