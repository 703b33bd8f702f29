#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <random>
#include <vector>

#include "solver/engine/core/incumbent.h"
#include "solver/engine/core/path.h"
#include "solver/engine/search/lookahead.h"

namespace meetpass::engine {

// Improves the incumbent by searching near it: it keeps all its orders but those of a few trains
// that wait for each other, or those of a stretch of time. It proves nothing. Not thread-safe.
class Neighbourhoods {
 public:
  Neighbourhoods(Path& path, Incumbent& incumbent, std::uint32_t seed);

  // Searches one, and says how much work that was, as Lookahead counts it. No train may be hidden.
  // It leaves the path empty.
  std::int64_t SearchOne(const KeepGoing& keep_going);
  // How many in a row have brought nothing.
  std::int64_t failures() const { return failures_; }

 private:
  void Study(std::shared_ptr<const Solution> best);
  Order RandomWait() { return waits_[random_() % waits_.size()]; }
  // These mark operations as free.
  std::vector<bool> FreeTrains(int count);
  std::vector<bool> FreeTime(int waits);
  bool KeepTheRest(const std::vector<bool>& free);

  Path& path_;
  Incumbent& incumbent_;
  Lookahead lookahead_;
  std::mt19937 random_;
  std::shared_ptr<const Solution> best_;
  Plan plan_;                 // Of the best.
  std::vector<Order> waits_;  // Its orders that hold a train back, earliest first.
  // In trains, and in waits. Each grows while its neighbourhoods can be searched to the end.
  std::array<double, 2> sizes_ = {3, 6};
  std::int64_t failures_ = 0;
};

}  // namespace meetpass::engine
