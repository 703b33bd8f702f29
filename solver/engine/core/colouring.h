#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/engine/problem.h"

namespace meetpass::engine {

// List colouring of a small graph: the vertices are needs, the colours resources, and an edge joins
// two needs that overlap. The work is capped, since the question is NP-complete. Reusable, so that
// it does not allocate once warm. Not thread-safe.
class Colouring {
 public:
  enum class Verdict : std::uint8_t { kColourable, kImpossible, kGaveUp };

  void Clear();
  // Vertices are numbered from zero. Ties are broken towards those added first.
  void AddVertex(ResourceSet choices, Resource preferred);
  void AddEdge(int a, int b);

  Verdict Solve();

  // After kColourable: the colouring, which `Settle` brings as close to the preferred as it can.
  void Settle();
  Resource colour(int vertex) const { return vertices_[vertex].colour; }

  // After kImpossible: drops vertices until every one that is left is part of the reason.
  void Shrink();
  bool kept(int vertex) const { return vertices_[vertex].kept; }
  std::span<const int> neighbours(int vertex) const { return edges_[vertex]; }

 private:
  struct Vertex {
    ResourceSet choices = 0;
    Resource preferred = kNoResource;
    Resource colour = kNoResource;
    bool kept = true;
    bool hard = false;  // Left after peeling.
    bool tried = false;
  };

  int size() const { return static_cast<int>(vertices_.size()); }
  ResourceSet Free(int vertex) const;
  Resource Pick(int vertex, ResourceSet free) const;
  ResourceSet Alike(Resource colour) const;
  void Peel();
  bool Extend(ResourceSet used);
  void Repair(int changes);

  std::vector<Vertex> vertices_;
  std::vector<std::vector<int>> edges_;  // Longer than `vertices_` after a larger graph.
  std::vector<int> peeled_;
  std::vector<Resource> best_;
  int best_changes_ = 0;
  std::int64_t budget_ = 0;
};

}  // namespace meetpass::engine
