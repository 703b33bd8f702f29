#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "solver/engine/core/workspace.h"

namespace meetpass::engine {

enum class Author : std::uint8_t {
  kPropagation,
  kGreedy,
  kSearch,
  kCbc,
  kReference,
  kFirstCome,
  kAnnealing,
};

// Which exact methods to use. kAuto runs the search and CBC side by side.
enum class Method : std::uint8_t { kAuto, kSearch, kCbc, kReference };

// Asked every few microseconds of work, or every millisecond of waiting. False means stop, and
// stays false.
using KeepGoing = std::function<bool()>;

// A conflict's ways out, sorted.
using Disjunction = std::vector<Order>;

// What the methods of one solve know together: the best solution, the best bound, and the
// conflicts met. Thread-safe.
class Incumbent {
 public:
  struct Standing {
    std::shared_ptr<const Solution> best;  // Null until one is offered.
    Cost cost = Cost::Infinite();
    Cost bound;  // Infinite if there is no solution.
    Author found_by = Author::kPropagation;
    Author bounded_by = Author::kPropagation;
    std::int64_t conflicts = 0;
    std::int64_t nodes = 0;
    std::int64_t columns = 0;
    std::int64_t rows = 0;

    bool closed() const { return bound.proven_part() >= cost.proven_part(); }
    // From 0 once closed to 1 with no bound at all.
    double gap() const { return closed() ? 0 : 1 - Worth(bound) / Worth(cost); }
  };

  explicit Incumbent(Cost bound) { standing_.bound = bound; }

  Standing standing() const;
  Cost cost() const;
  bool closed() const;

  // Kept if it costs less than the best, or as much with fewer changes.
  void Offer(Solution solution, Author author);
  // No solution costs less than `bound`.
  void Bound(Cost bound, Author author);

  // Wants only solutions that cost less, as if one of this cost had been offered.
  void Cap(Cost cost);

  void Share(std::span<const Order> ways);
  // At most `count` of the shared conflicts, from the `first` on, in the order of their sharing.
  std::vector<Disjunction> Shared(size_t first, size_t count) const;

  // Notes that a bound rests on these trains being solved together. Sets that share no train have
  // bounds that add up, and a train that is in no set needs no other to prove its cost.
  void Couple(std::vector<TrainId> trains);
  std::vector<std::vector<TrainId>> coupled() const;

  void CountNodes(std::int64_t nodes);
  void CountModel(std::int64_t columns, std::int64_t rows);
  void Warn(const std::string& warning);
  std::vector<std::string> warnings() const;
  // By how much each author has lowered the cost since the first solution.
  std::map<Author, Cost> gains() const;

 private:
  mutable std::mutex mutex_;
  Standing standing_;
  std::set<Disjunction> conflicts_;
  std::vector<const Disjunction*> shared_;
  std::vector<std::vector<TrainId>> coupled_;
  Disjunction scratch_;
  std::vector<std::string> warnings_;
  std::map<Author, Cost> gains_;
};

}  // namespace meetpass::engine
