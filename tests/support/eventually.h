#pragma once

#include <chrono>
#include <thread>

namespace meetpass::test {

// How long a test waits for what is bound to happen. It guards against a hang; it measures nothing.
inline constexpr std::chrono::seconds kPatience{60};

// Polls until the condition holds. False if it never does.
template <typename Condition>
[[nodiscard]] bool Eventually(const Condition& condition) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

}  // namespace meetpass::test
