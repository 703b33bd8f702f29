#pragma once

#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>

#include "meetpass/v1/service.pb.h"
#include "server/territory/territory.h"

namespace meetpass::server {

inline constexpr int kMaxWhatIfEvents = 1000;

// Answers a what-if on a copy of the territory's state, which takes up to the time limit. Throws as
// Territory::Report does. Nothing once `stop` is requested. It lowers the calling thread's
// priority for good.
std::optional<v1::WhatIfResponse> AnswerWhatIf(Territory& territory,
                                               const v1::WhatIfRequest& request,
                                               const std::stop_token& stop);

// Gives each what-if a thread of its own, so that none waits for another. Thread-safe.
class WhatIfs {
 public:
  explicit WhatIfs(int most_at_once) : most_(most_at_once) {}
  ~WhatIfs() { Close(); }

  // The task must not throw. Throws Refusal if too many are running, or after Close.
  void Start(const std::stop_source& stop, std::function<void()> task);
  // Requests each task's stop, and waits for it to end.
  void Close();

 private:
  struct Running {
    std::stop_source stop;
    bool done = false;
    std::jthread thread;
  };

  const int most_;
  std::mutex mutex_;
  std::list<Running> what_ifs_;
  bool closed_ = false;
};

}  // namespace meetpass::server
