#include "solver/engine/core/colouring.h"

#include <algorithm>
#include <bit>

namespace meetpass::engine {
namespace {

// In vertices looked at: a few milliseconds.
constexpr std::int64_t kSolveBudget = 400'000;
constexpr std::int64_t kSettleBudget = 20'000;

ResourceSet Bit(Resource colour) { return colour == kNoResource ? 0 : ResourceSet{1} << colour; }

}  // namespace

void Colouring::Clear() { vertices_.clear(); }

void Colouring::AddVertex(ResourceSet choices, Resource preferred) {
  if (edges_.size() == vertices_.size()) edges_.emplace_back();
  edges_[vertices_.size()].clear();
  vertices_.push_back(
      {.choices = choices, .preferred = (choices & Bit(preferred)) != 0 ? preferred : kNoResource});
}

void Colouring::AddEdge(int a, int b) {
  edges_[a].push_back(b);
  edges_[b].push_back(a);
}

ResourceSet Colouring::Free(int vertex) const {
  ResourceSet free = vertices_[vertex].choices;
  for (const int other : edges_[vertex]) free &= ~Bit(vertices_[other].colour);
  return free;
}

// The preferred colour; else one that no neighbour prefers; else any.
Resource Colouring::Pick(int vertex, ResourceSet free) const {
  if ((free & Bit(vertices_[vertex].preferred)) != 0) return vertices_[vertex].preferred;
  ResourceSet unwanted = free;
  for (const int other : edges_[vertex]) unwanted &= ~Bit(vertices_[other].preferred);
  return static_cast<Resource>(std::countr_zero(unwanted != 0 ? unwanted : free));
}

// The colours that no vertex tells apart from this one.
ResourceSet Colouring::Alike(Resource colour) const {
  ResourceSet alike = ~ResourceSet{0};
  for (const Vertex& vertex : vertices_) {
    if (!vertex.hard) continue;
    alike &= (vertex.choices & Bit(colour)) != 0 ? vertex.choices : ~vertex.choices;
  }
  return alike;
}

// Sets aside each vertex with more colours than neighbours: it can always be coloured last.
void Colouring::Peel() {
  peeled_.clear();
  for (Vertex& vertex : vertices_) {
    vertex.colour = kNoResource;
    vertex.hard = vertex.kept;
  }
  const auto peel = [&](int vertex) {
    if (!vertices_[vertex].hard) return;
    const auto degree = std::ranges::count_if(edges_[vertex], [&](int other) {  //
      return vertices_[other].hard;
    });
    if (degree >= std::popcount(vertices_[vertex].choices)) return;
    vertices_[vertex].hard = false;
    peeled_.push_back(vertex);
  };
  for (int vertex = size() - 1; vertex >= 0; --vertex) peel(vertex);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows under the loop.
  for (size_t next = 0; next < peeled_.size(); ++next) {
    for (const int other : edges_[peeled_[next]]) peel(other);
  }
}

// Backtracking on the vertex with the fewest colours left.
bool Colouring::Extend(ResourceSet used) {
  int chosen = -1;
  ResourceSet free = 0;
  for (int vertex = 0; vertex < size(); ++vertex) {
    if (!vertices_[vertex].hard || vertices_[vertex].colour != kNoResource) continue;
    --budget_;
    const ResourceSet candidate = Free(vertex);
    if (chosen < 0 || std::popcount(candidate) < std::popcount(free)) {
      chosen = vertex;
      free = candidate;
    }
    if (std::popcount(free) <= 1) break;
  }
  if (chosen < 0) return true;
  while (free != 0 && budget_ > 0) {
    const Resource colour = Pick(chosen, free);
    vertices_[chosen].colour = colour;
    if (Extend(used | Bit(colour))) return true;
    free &= ~((used & Bit(colour)) != 0 ? Bit(colour) : Alike(colour) & ~used);
  }
  vertices_[chosen].colour = kNoResource;
  return false;
}

Colouring::Verdict Colouring::Solve() {
  Peel();
  budget_ = kSolveBudget;
  if (!Extend(0)) return budget_ > 0 ? Verdict::kImpossible : Verdict::kGaveUp;
  for (auto vertex = peeled_.rbegin(); vertex != peeled_.rend(); ++vertex) {
    vertices_[*vertex].colour = Pick(*vertex, Free(*vertex));
  }
  return Verdict::kColourable;
}

void Colouring::Shrink() {
  for (Vertex& vertex : vertices_) vertex.kept = vertex.hard;
  // Dropping the last first leaves the earliest reason. One budget serves all the trials.
  budget_ = kSolveBudget;
  for (int vertex = size() - 1; vertex >= 0 && budget_ > 0; --vertex) {
    if (!vertices_[vertex].kept) continue;
    vertices_[vertex].kept = false;
    Peel();
    budget_ -= size();
    vertices_[vertex].kept = Extend(0) || budget_ <= 0;
  }
}

// Starts from the preferred colours, and mends a clash by recolouring either end, each once only.
void Colouring::Repair(int changes) {
  budget_ -= size();
  if (changes >= best_changes_ || budget_ < 0) return;
  for (int vertex = 0; vertex < size(); ++vertex) {
    const Resource colour = vertices_[vertex].colour;
    const auto clash = std::ranges::find_if(edges_[vertex], [&](int other) {  //
      return vertices_[other].colour == colour;
    });
    if (colour != kNoResource && clash == edges_[vertex].end()) continue;
    for (const int end : {colour == kNoResource ? vertex : *clash, vertex}) {
      Vertex& changed = vertices_[end];
      if (changed.tried) continue;
      changed.tried = true;
      for (ResourceSet left = changed.choices & ~Bit(colour); left != 0; left &= left - 1) {
        changed.colour = static_cast<Resource>(std::countr_zero(left));
        Repair(changes + (changed.preferred == kNoResource ? 0 : 1));
      }
      changed.colour = colour;
      changed.tried = false;
      if (colour == kNoResource) break;
    }
    return;
  }
  best_changes_ = changes;
  for (int vertex = 0; vertex < size(); ++vertex) best_[vertex] = vertices_[vertex].colour;
}

void Colouring::Settle() {
  best_.clear();
  best_changes_ = 0;
  for (Vertex& vertex : vertices_) {
    best_.push_back(vertex.colour);
    if (vertex.preferred != kNoResource && vertex.colour != vertex.preferred) ++best_changes_;
    vertex.colour = vertex.preferred;
  }
  budget_ = kSettleBudget;
  Repair(0);
  for (int vertex = 0; vertex < size(); ++vertex) vertices_[vertex].colour = best_[vertex];
}

}  // namespace meetpass::engine
