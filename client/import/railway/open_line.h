#pragma once

#include "client/import/railway/railway.h"
#include "client/import/railway/traffic.h"

// Room between stations. Each says whether it changed the railway, which outdates the traffic.
namespace meetpass::importing {

// Where trains get past each other: a loop if that is always at about one place of a long section
// that does not lie amid double track, and else another track. On a single-track line, a rare miss
// of a station by a minute is put down to rounding; that station gets a loop, and the conflict
// stays.
bool AddLoopsAndTracks(const Traffic& traffic, Railway& railway);

// Where one train enters before the one ahead has left.
bool AddBlocks(const Traffic& traffic, Railway& railway);

}  // namespace meetpass::importing
