#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engine/cost.h"

namespace meetpass::engine {

using Seconds = std::int64_t;

// Positions in the arrays of a Problem.
using TrainId = std::int32_t;
using OperationId = std::int32_t;
using NeedId = std::int32_t;
using PoolId = std::int32_t;

// A resource is known by its place in its pool; a set of them is a bit mask.
using Resource = std::int8_t;
using ResourceSet = std::uint64_t;

inline constexpr Resource kNoResource = -1;
inline constexpr OperationId kNoOperation = -1;
inline constexpr Seconds kNever = Seconds{1} << 36;

// The positions [begin, end) of an array.
struct Range {
  std::int32_t begin = 0;
  std::int32_t end = 0;

  std::int32_t size() const { return end - begin; }
};

// What an operation costs when it starts after it is due.
struct Tariff {
  Cost per_second;
  Cost once;

  Cost At(Seconds late) const { return late > 0 ? per_second * late + once : Cost(); }
};

// One resource out of `choices`, held from the start of the operation to the start of the next.
struct Need {
  ResourceSet choices = 0;
  PoolId pool = 0;
  OperationId operation = 0;
  // How long the resource then stays closed to a train that runs the same way, or the other way.
  std::int32_t release_same_way = 0;
  std::int32_t release_other_way = 0;
  std::uint8_t way = 0;
  bool blockage = false;  // Not a train's: no release time applies before or after it.
};

struct Operation {
  Seconds earliest = 0;
  Seconds latest = kNever;
  Seconds least_duration = 0;
  Seconds due = 0;
  std::int32_t tariff = 0;
  Range needs;
  Range successors;      // The alternatives that may come next.
  bool settled = false;  // It keeps its planned start and resources, whatever `now` is.
};

// `head` starts at least `lag` after `tail`.
struct Link {
  OperationId tail = 0;
  OperationId head = 0;
  Seconds lag = 0;
};

// What every method solves. A train is an acyclic graph of operations, listed in an order that it
// respects, and runs one path from the first to the last. Needs are listed in the order of their
// operations. Two trains never hold one resource at once, and never swap resources, unless the
// starts of both needs are fixed.
struct Problem {
  std::vector<Range> trains;  // Of operations.
  std::vector<Operation> operations;
  std::vector<Need> needs;
  std::vector<OperationId> successors;
  std::vector<Tariff> tariffs;
  std::vector<Link> links;
  std::vector<Range> clauses;  // Of links; at least one of each holds.
  PoolId pools = 0;
  // An operation that is planned to start before this is fixed, like a settled one. No other
  // may start before it.
  Seconds now = 0;
};

inline Range NeedsOf(const Problem& problem, TrainId train) {
  const Range operations = problem.trains[train];
  return {problem.operations[operations.begin].needs.begin,
          problem.operations[operations.end - 1].needs.end};
}

inline std::span<const Need> NeedsOfOperation(const Problem& problem, OperationId operation) {
  const Range needs = problem.operations[operation].needs;
  return std::span(problem.needs).subspan(needs.begin, needs.size());
}

inline std::span<const OperationId> SuccessorsOf(const Problem& problem, OperationId operation) {
  const Range successors = problem.operations[operation].successors;
  return std::span(problem.successors).subspan(successors.begin, successors.size());
}

}  // namespace meetpass::engine
