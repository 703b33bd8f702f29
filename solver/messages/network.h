#pragma once

#include <functional>
#include <string>

#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/timetable.h"

// What makes a line a network: junctions and diversions. Each is added to a timetable that has its
// segments and trains. The readers throw rail::InputError that names the item, and its id is for
// the caller to check.
namespace meetpass::messages {

inline constexpr int kMaxJunctions = 10'000;
inline constexpr int kMaxDiversions = 10'000;
inline constexpr rail::Seconds kMaxDiversionCost = 24 * rail::kHour;

// Each gives the index of an id, or throws.
using FindById = std::function<int(const std::string&)>;

void AddJunction(const v1::Junction& message, const FindById& find_segment,
                 rail::Timetable& timetable);
// Once all are added: the segments that they join must not have too many tracks together.
void CheckJoinedSegments(const rail::Timetable& timetable);

void AddDiversion(const v1::Diversion& message, const FindById& find_segment,
                  const FindById& find_train, rail::Timetable& timetable);

}  // namespace meetpass::messages
