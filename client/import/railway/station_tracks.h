#pragma once

#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/stations.h"
#include "client/import/railway/traffic.h"

namespace meetpass::importing {

// By station, how many trains begin or end there.
std::vector<int> CountEnds(const Draft& draft);

// Gives a station the tracks that are published for it, and a terminus room for the trains that
// stand between two runs. Throws rail::InputError if it is given fewer than are published.
void AddPlatforms(const Draft& draft, const TrackNames& published, Railway& railway);

// Gives every train a track, and two to a station on double track. False if nothing changed.
bool AddStationTracks(const Traffic& traffic, Railway& railway);

}  // namespace meetpass::importing
