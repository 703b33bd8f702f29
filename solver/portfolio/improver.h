#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <vector>

#include "solver/annealing/annealer.h"
#include "solver/annealing/lineup.h"
#include "solver/core/board.h"
#include "solver/routing/regions.h"

namespace meetpass::solver {

// One thread's work on the board's best solution, by annealing and by re-solving regions with the
// search and with CBC. Each gets time as it has lately earned it. Not thread-safe.
class Improver {
 public:
  // Puts a valid plan on the board.
  using Publisher = std::function<void(const Plan&, Author)>;

  // The methods that re-solve regions. With neither, no clock is consulted but for the deadline.
  struct Helpers {
    bool search = false;
    bool cbc = false;
  };

  // The board's solutions are changes to `plan`. It, `layout` and `board` must outlive the
  // improver.
  Improver(const Layout& layout, const Plan& plan, Board& board, Helpers helpers,
           std::uint32_t seed, Publisher publish);

  // Does one piece of work, of a fraction of a second as a rule. False if the board has no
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
  Board& board_;
  Publisher publish_;
  Lineup lineup_;
  Annealer annealer_;
  Regions search_;
  Regions cbc_;
  std::vector<Arm> arms_;
  bool loaded_ = false;
};

}  // namespace meetpass::solver
