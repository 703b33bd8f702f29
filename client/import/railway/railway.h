#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "client/import/draft.h"
#include "solver/rail/timetable.h"

// What a draft does not say: how its stations are joined, and with how many tracks.
namespace meetpass::importing {

// A position in Railway::sections.
using SectionIndex = std::int32_t;

// The safety times that are proposed, from the longest.
inline constexpr std::array<rail::Seconds, 5> kSafetySteps = {180, 120, 60, 30, 0};

// Inferred, unless the line file gives it.
struct Figure {
  std::int64_t value = 0;
  bool given = false;

  // What it is known to be at least.
  std::int64_t known() const { return given ? value : 0; }
  // Each says whether that changed it.
  bool RaiseTo(std::int64_t least) { return value < least && Infer(least); }
  bool LowerTo(std::int64_t most) { return value > most && Infer(most); }
  bool Infer(std::int64_t inferred) {
    if (!given) value = inferred;
    return !given;
  }
};

struct Capacity {
  // Of a section with several, the first is for down trains, the second for up, and others for
  // all.
  Figure tracks = {1};
  Figure meeting;
  Figure following;
};

struct Site {
  Station station;
  Capacity capacity;
  rail::ReportedMoves reports = rail::ReportedMoves::kUnknown;
};

// The line between two neighbouring stations. Down trains run from `from` to `to`.
struct Section {
  StationIndex from = 0;
  StationIndex to = 0;
  Capacity capacity;
  Figure blocks = {1};
  Figure run;  // The usual running time, by which passing times are shared out.
  Figure metres;
};

struct Railway {
  // The draft's stations in its order, and then those at which no train calls.
  std::vector<Site> sites;
  // Line by line, each in the down direction. Every site is on one, and no two join the same pair.
  std::vector<Section> sections;
};

}  // namespace meetpass::importing
