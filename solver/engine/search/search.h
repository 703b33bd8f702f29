#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>

#include "solver/engine/core/baseline.h"
#include "solver/engine/core/incumbent.h"
#include "solver/engine/search/forest.h"

namespace meetpass::engine {

// Best-first branch and bound on conflicts: the ceiling under which everything has been ruled out
// rises until it meets the best solution. A long search also tries neighbourhoods of that. Once the
// incumbent is proven, by whichever method, it spends a bounded effort on the guide and on ties. On
// one thread it is deterministic.
class Search {
 public:
  // Past this many stored decisions, some 50 MB, open nodes are finished depth first.
  static constexpr size_t kDefaultMemory = 1'000'000;

  // Another way to improve the incumbent. It finds the workspace at the root, leaves it so, and
  // says how much work it did, as Lookahead counts it.
  using Aid = std::function<std::int64_t()>;

  // `root` and `incumbent` must outlive the search.
  Search(const Workspace& workspace, const Root& root, Incumbent& incumbent,
         size_t memory = kDefaultMemory);

  // Works until the search is over or told to stop. Any number of threads may join in, each with a
  // finder on a workspace of its own that stands at the root. An `aid` gets as much work as the
  // neighbourhoods do.
  void Run(ConflictFinder& finder, const KeepGoing& keep_going, const Aid& aid = nullptr);

 private:
  class Explorer;

  const Root& root_;
  Incumbent& incumbent_;
  size_t memory_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Forest forest_;
  std::uint32_t seeds_ = 0;
  bool uncombined_ = false;  // A group has news that the incumbent has not heard.
  bool sound_ = true;        // The bounds can be trusted.
};

}  // namespace meetpass::engine
