#include "client/simulation/pace.h"

#include <fmt/format.h>

#include <charconv>
#include <condition_variable>
#include <mutex>

#include "solver/messages/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::simulation {

Pace::Pace(std::string_view speed) {
  constexpr double kSlowest = 0.01;
  constexpr double kFastest = 1e6;
  if (speed == "max") return;
  double factor = 0;
  const auto [end, error] = std::from_chars(speed.begin(), speed.end(), factor);
  if (error != std::errc() || end != speed.end() || !(factor >= kSlowest && factor <= kFastest)) {
    throw rail::InputError(
        fmt::format("--speed {} is neither max nor a number from {} to {}; 60 is an hour a minute",
                    messages::Quote(speed), kSlowest, kFastest));
  }
  factor_ = factor;
}

bool Pace::WaitFor(rail::Seconds time, const std::stop_token& stop) {
  if (!first_) {
    first_ = time;
    began_ = std::chrono::steady_clock::now();
  }
  if (factor_) {
    const std::chrono::duration<double> since(static_cast<double>(time - *first_) / *factor_);
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, began_ + since, [] { return false; });
  }
  return !stop.stop_requested();
}

}  // namespace meetpass::simulation
