#pragma once

#include <cstdint>
#include <initializer_list>

#include "client/simulation/scenario.h"
#include "solver/rail/timetable.h"

namespace meetpass::simulation {

// Random numbers (SplitMix64) that depend on nothing but a key, and are the same on every platform.
// Throw only once in an expression: the order of a function's arguments is the compiler's choice.
class Dice {
 public:
  // Keeps apart the numbers for different ends.
  enum class Use : std::uint8_t { kFortune, kIncident, kWire };

  Dice(std::int64_t seed, Use use, std::initializer_list<std::int64_t> key)
      : state_(static_cast<std::uint64_t>(seed)) {
    state_ = Next() + static_cast<std::uint64_t>(use);
    for (const std::int64_t part : key) state_ = Next() + static_cast<std::uint64_t>(part);
  }

  // Both ends included.
  std::int64_t Between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(Next() % static_cast<std::uint64_t>(most - least + 1));
  }
  int Below(std::int64_t count) { return static_cast<int>(Between(0, count - 1)); }
  bool OneIn(int chances) { return Below(chances) == 0; }
  bool Percent(int chance) { return Below(100) < chance; }

 private:
  std::uint64_t Next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

// No move is made more than this before its timetabled time.
inline constexpr rail::Seconds kMostEarly = 45;

// What chance has in store for one move of one train, whatever the advice.
struct Fortune {
  // What the CTC says of the delay when the train enters the movement that this move ends.
  enum class Notice : std::uint8_t {
    kNone,
    kDuration,
    kUntil,
    kEstimate,  // Says `estimate`, and later revises that, or withdraws it if there is no delay.
  };

  // Added to the timetabled length of the movement that it ends, or to the train's start.
  rail::Seconds delay = 0;
  Notice notice = Notice::kNone;
  rail::Seconds estimate = 0;
  rail::Seconds early = 0;
  bool other_track = false;
  rail::Seconds misreported = 0;  // Its report is first this much too early, and then revised.

  bool operator==(const Fortune&) const = default;
};

Fortune FortuneOf(const Scenario& scenario, const rail::Timetable& timetable,
                  rail::TrainIndex train, int move);

}  // namespace meetpass::simulation
