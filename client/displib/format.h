#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// DISPLIB's problems and solutions, as their files give them. The fields have the files' names.
namespace meetpass::displib {

// The largest problem that is accepted. docs/displib.md states the same.
inline constexpr std::int64_t kMaxNumber = (std::int64_t{1} << 31) - 1;

// In the whole problem.
inline constexpr int kMaxTrains = 100'000;
inline constexpr int kMaxOperations = 2'000'000;
inline constexpr int kMaxComponents = 2'000'000;
inline constexpr int kMaxSuccessors = 10'000'000;
inline constexpr int kMaxResourceUses = 10'000'000;

// Of a schedule in which the trains run one at a time, each by its slowest route.
inline constexpr std::int64_t kMaxHorizon = std::int64_t{1} << 34;
inline constexpr std::int64_t kMaxCost = (std::int64_t{1} << 41) - 1;

struct ResourceUse {
  int resource = 0;  // In Problem::resources.
  std::int64_t release_time = 0;
};

struct Operation {
  std::int64_t start_lb = 0;
  std::optional<std::int64_t> start_ub;
  std::int64_t min_duration = 0;
  // Either list may name an item twice.
  std::vector<ResourceUse> resources;
  std::vector<int> successors;
};

// A train runs one path from its first operation, the entry, to its last, the exit.
using Train = std::vector<Operation>;

// A start at or after `threshold` costs `increment`, and `coeff` for each second past it.
struct Component {
  int train = 0;
  int operation = 0;
  std::int64_t threshold = 0;
  std::int64_t coeff = 0;
  std::int64_t increment = 0;
};

struct Problem {
  std::vector<Train> trains;
  std::vector<Component> objective;
  std::vector<std::string> resources;  // Their names.
};

// The start of an operation, and the end of the train's previous one.
struct Event {
  std::int64_t time = 0;
  int train = 0;
  int operation = 0;

  bool operator==(const Event&) const = default;
};

struct Solution {
  std::int64_t objective_value = 0;
  std::vector<Event> events;  // As they happen: the order counts among equal times too.
};

}  // namespace meetpass::displib
