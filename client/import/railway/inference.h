#pragma once

#include <string>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/courses.h"
#include "client/import/railway/habits.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/stations.h"
#include "solver/rail/timetable.h"

namespace meetpass::importing {

// What the trains do at a station or in a section, and so why it is as it is.
struct Evidence {
  int ends = 0;       // Trains that begin or end there.
  int passings = 0;   // Pairs that get past each other, or are in the station together.
  int followers = 0;  // Trains that enter the section before the one ahead has left it.
  int crossings = 0;  // Pairs that crossed there in the history.
};

struct Inference {
  Railway railway;
  Courses courses;
  rail::SafetyTimes proposed;
  TrackNames published_tracks;  // For every site.
  std::vector<Evidence> at_sites;
  std::vector<Evidence> in_sections;
  Habits habits;
};

// The railway that the draft's trains run on, with nothing known but its sections. Guesses add to
// `notes`. Throws rail::InputError if they make too many movements.
Railway Outline(const Draft& draft, std::vector<std::string>& notes);

// Fills in all that is not given, with as little as the trains and their history need, and times
// them on the result. No published time changes. Throws rail::InputError if they cannot run there
// at all, or the result would be too large for a timetable.
Inference Infer(const Draft& draft, Railway railway, const History& history);

}  // namespace meetpass::importing
