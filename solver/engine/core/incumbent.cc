#include "solver/engine/core/incumbent.h"

#include <algorithm>
#include <utility>

namespace meetpass::engine {
namespace {

// Far more than a MILP can take; it bounds the memory of a long search.
constexpr size_t kMaxShared = 20'000;

}  // namespace

Incumbent::Standing Incumbent::standing() const {
  const std::scoped_lock lock(mutex_);
  return standing_;
}

Cost Incumbent::cost() const {
  const std::scoped_lock lock(mutex_);
  return standing_.cost;
}

bool Incumbent::closed() const {
  const std::scoped_lock lock(mutex_);
  return standing_.closed();
}

void Incumbent::Offer(Solution solution, Author author) {
  const std::scoped_lock lock(mutex_);
  const auto& best = standing_.best;
  const std::int64_t changes = best && best->cost == standing_.cost ? best->changes : 0;
  if (std::pair(solution.cost, solution.changes) >= std::pair(standing_.cost, changes)) return;
  if (best) gains_[author] += standing_.cost - solution.cost;
  // Settling a tie is not finding the schedule.
  if (solution.cost.proven_part() < standing_.cost.proven_part()) standing_.found_by = author;
  standing_.cost = solution.cost;
  standing_.best = std::make_shared<const Solution>(std::move(solution));
}

void Incumbent::Bound(Cost bound, Author author) {
  const std::scoped_lock lock(mutex_);
  if (standing_.closed() || bound.proven_part() <= standing_.bound.proven_part()) return;
  standing_.bound = bound;
  standing_.bounded_by = author;
}

void Incumbent::Cap(Cost cost) {
  const std::scoped_lock lock(mutex_);
  standing_.cost = std::min(standing_.cost, cost);
}

void Incumbent::Share(std::span<const Order> ways) {
  const std::scoped_lock lock(mutex_);
  if (shared_.size() == kMaxShared) return;
  scratch_.assign(ways.begin(), ways.end());
  std::ranges::sort(scratch_);
  const auto [conflict, added] = conflicts_.insert(scratch_);
  if (added) shared_.push_back(&*conflict);
  standing_.conflicts = std::ssize(shared_);
}

std::vector<Disjunction> Incumbent::Shared(size_t first, size_t count) const {
  const std::scoped_lock lock(mutex_);
  std::vector<Disjunction> conflicts;
  for (size_t i = first; i < shared_.size() && conflicts.size() < count; ++i) {
    conflicts.push_back(*shared_[i]);
  }
  return conflicts;
}

void Incumbent::Couple(std::vector<TrainId> trains) {
  const std::scoped_lock lock(mutex_);
  coupled_.push_back(std::move(trains));
}

std::vector<std::vector<TrainId>> Incumbent::coupled() const {
  const std::scoped_lock lock(mutex_);
  return coupled_;
}

void Incumbent::CountNodes(std::int64_t nodes) {
  const std::scoped_lock lock(mutex_);
  standing_.nodes += nodes;
}

void Incumbent::CountModel(std::int64_t columns, std::int64_t rows) {
  const std::scoped_lock lock(mutex_);
  standing_.columns = std::max(standing_.columns, columns);
  standing_.rows = std::max(standing_.rows, rows);
}

void Incumbent::Warn(const std::string& warning) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::find(warnings_, warning) == warnings_.end()) warnings_.push_back(warning);
}

std::vector<std::string> Incumbent::warnings() const {
  const std::scoped_lock lock(mutex_);
  return warnings_;
}

std::map<Author, Cost> Incumbent::gains() const {
  const std::scoped_lock lock(mutex_);
  return gains_;
}

}  // namespace meetpass::engine
