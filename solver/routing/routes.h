#pragma once

#include <span>
#include <vector>

#include "solver/annealing/layout.h"
#include "solver/annealing/lineup.h"
#include "solver/routing/chains.h"

namespace meetpass::solver {

// That an operation is on its train's route, or is not.
struct Turn {
  OperationId operation = 0;
  bool taken = false;
};

// The routes that some turns leave open, relaxed to chains. A train keeps the operations that all
// its routes share. Where they part, a stub stands for them all: it needs nothing, and is as quick
// and as cheap as any. No solution that makes the turns costs less than the chains' best plus the
// offset.
class Routes {
 public:
  // As for Chains. `layout` must outlive the routes.
  Routes(const Layout& layout, const Plan& plan, std::span<const Turn> turns);

  // False if some train has no route; nothing else is of use then.
  bool possible() const { return possible_; }
  const Chains& chains() const { return chains_; }
  Cost offset() const { return offset_; }
  const std::vector<Lineup::Gap>& gaps() const { return gaps_; }
  // On some open routes, and not on all.
  bool undecided(OperationId id) const { return places_[id].open && !places_[id].shared; }

 private:
  struct Place {
    Instant earliest = ToInstant(kNever);
    OperationId next_taken = kNoOperation;  // No step from here may go beyond it.
    bool banned = false;
    bool open = false;
    bool shared = false;
  };

  bool Leads(OperationId from, OperationId to) const;
  void FindOpen(Range train);
  void AddTrain(Range train);
  void AddGap(OperationId from, OperationId to);

  const Layout& layout_;
  const Problem& problem_;
  Chains chains_;
  std::vector<Place> places_;
  std::vector<Lineup::Gap> gaps_;
  Cost offset_;
  bool possible_ = true;
};

}  // namespace meetpass::solver
