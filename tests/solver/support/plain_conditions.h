#pragma once

#include <set>
#include <span>

#include "solver/rail/advice.h"
#include "tests/solver/support/day.h"

// The part of plain_rules.h that an alert can answer.
namespace meetpass::test {

// Which of rules 10 and 12 to 15 the runs break, and rule 1 for a train stranded with no alert.
// `published` has a run for each train, which is empty if none was published.
std::set<int> BrokenConditions(const Standing& standing, const Runs& runs,
                               std::span<const rail::Alert> alerts, const Runs& published,
                               rail::Seconds commitment_window);

}  // namespace meetpass::test
