#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/engine/annealing/annealer.h"
#include "solver/engine/annealing/queue_graph.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/routing/regions.h"

namespace meetpass::engine {

// One thread's work on the incumbent, by annealing and by re-solving regions with the
// search and with CBC. Each gets time as it has lately earned it. Not thread-safe.
class Improver {
 public:
  // Offers a valid plan as the incumbent.
  using Publisher = std::function<void(const Plan&, Author)>;

  // The methods that re-solve regions. With neither, no clock is consulted but for the deadline.
  struct Helpers {
    bool search = false;
    bool cbc = false;
  };

  // The incumbent's solutions are changes to `plan`. It, `layout` and `incumbent` must outlive the
  // improver.
  Improver(const Layout& layout, const Plan& plan, Incumbent& incumbent, Helpers helpers,
           std::uint32_t seed, Publisher publish);

  // Does one piece of work, of a fraction of a second as a rule. False if the incumbent has no
  // solution to work on.
  bool Step(std::chrono::steady_clock::time_point deadline, const KeepGoing& keep_going);
  // The annealing's, as it counts it.
  std::int64_t work() const { return annealer_.work(); }

 private:
  struct Arm {
    Author author;
    double share = 0;  // Of the time, when none earns any.
    // Both fade as time goes by.
    double seconds = 0;
    double gain = 0;
  };

  Arm& ChooseArm();
  bool CatchUp();
  void Publish(const Plan& before, Author author);

  const Problem& problem_;
  const Plan& plan_;
  Incumbent& incumbent_;
  Publisher publish_;
  QueueGraph graph_;
  Annealer annealer_;
  Regions search_;
  Regions cbc_;
  std::vector<Arm> arms_;
  bool loaded_ = false;
};

}  // namespace meetpass::engine
