#pragma once

#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/courses.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/stations.h"
#include "client/import/railway/traffic.h"
#include "solver/rail/timetable.h"

// Room between stations. Each says whether it changed the railway, which outdates the traffic.
namespace meetpass::importing {

// Gives the whole railway the same safety times, and returns them. That for meeting is the longest
// step, of a minute or more, that the published crossings keep.
rail::SafetyTimes ProposeSafetyTimes(const Courses& courses, Railway& railway);

// Shortens them where the trains run closer. False if nothing changed.
bool ShortenSafetyTimes(const Traffic& traffic, Railway& railway);

// By station, how many trains begin or end there.
std::vector<int> CountEnds(const Draft& draft);

// Gives a station the tracks that are published for it, and a terminus room for the trains that
// stand between two runs. Throws rail::InputError if it is given fewer than are published.
void AddPlatforms(const Draft& draft, const TrackNames& published, Railway& railway);

// Gives every train a track, and two to a station on double track. False if nothing changed.
bool AddStationTracks(const Traffic& traffic, Railway& railway);

// Where trains get past each other: a loop if that is always at about one place of a long section
// that does not lie amid double track, and else another track. On a single-track line, a rare miss
// of a station by a minute is put down to rounding; that station gets a loop, and the conflict
// stays.
bool AddLoopsAndTracks(const Traffic& traffic, Railway& railway);

// Where one train enters before the one ahead has left.
bool AddBlocks(const Traffic& traffic, Railway& railway);

}  // namespace meetpass::importing
