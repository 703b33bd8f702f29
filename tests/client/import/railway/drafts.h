#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "client/import/railway/conversion.h"

namespace meetpass::test {

// From trains such as "101 A 8:00, B 8:05-8:07 @2, C, D 8:20 / block". Stations are named in
// capitals, and their ids are the same in small letters.
importing::Draft DraftOf(const std::vector<std::string>& trains);

// In kilometres east and north, by name.
void Locate(importing::Draft& draft,
            const std::map<std::string, std::pair<double, double>>& places);

// "A:2 - B = C:2 -- D; B - E": each line of stations with their tracks if more than one. A section
// has a mark for each block: - for one track, = for two, # for more.
std::string Diagram(const importing::Conversion& conversion);

// "A 8:00, B 8:05-8:07, ...": a train's times at all the stations that it passes.
std::string TimesOf(const importing::Conversion& conversion, const std::string& train);

// The timetable as text, as it would be if a line file stated all its tracks.
std::string WithTracksStated(const importing::Conversion& conversion);

std::vector<std::string> ConflictsOf(const importing::Conversion& conversion);

}  // namespace meetpass::test
