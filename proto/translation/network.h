#pragma once

#include <string>

#include "meetpass/v1/timetable.pb.h"
#include "proto/text/faults.h"
#include "proto/translation/lookup.h"
#include "solver/rail/timetable.h"

// What makes a line a network: junctions and diversions. Each is added to a timetable that has its
// segments and trains, unless it has a fault. Faults call it `item`, and its id is for the caller
// to check.
namespace meetpass::translation {

inline constexpr int kMaxJunctions = 10'000;
inline constexpr int kMaxDiversions = 10'000;
inline constexpr rail::Seconds kMaxDiversionCost = 24 * rail::kHour;

void AddJunction(const v1::Junction& message, const std::string& item, const FindById& find_segment,
                 rail::Timetable& timetable, text::Faults& faults);
// Once all are added: the segments that they join must not have too many tracks together.
void CheckJoinedSegments(const rail::Timetable& timetable, text::Faults& faults);

void AddDiversion(const v1::Diversion& message, const std::string& item,
                  const FindById& find_segment, const FindById& find_train,
                  rail::Timetable& timetable, text::Faults& faults);

}  // namespace meetpass::translation
