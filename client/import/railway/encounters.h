#pragma once

#include <vector>

#include "client/import/railway/habits.h"
#include "client/import/railway/railway.h"
#include "client/import/railway/recorded_day.h"

namespace meetpass::importing {

// Where and how closely the trains of recorded days crossed and followed each other.
class Encounters {
 public:
  explicit Encounters(const Railway& railway);

  // The runs must last until the next call.
  void AddDay(const std::vector<PlacedRun>& runs);
  // On the day last added: the train that was timetabled to come in, shortly before this one
  // leaves, by the section into which it leaves. Null if there is none.
  const Stay* TimetabledMeet(const Stay& stay) const;

  // Fills in the crossings of each site, and all but the meeting time of each section.
  void Report(Habits& habits);

 private:
  void CountCrossings(const std::vector<PlacedRun>& runs);
  void CountFollowers(const std::vector<PlacedRun>& runs);

  std::vector<std::vector<const Stay*>> arrivals_;  // By way, in the timetable's order.
  std::vector<SiteHabits> at_sites_;
  std::vector<SectionHabits> in_sections_;
  std::vector<Observations> headways_;  // By section.
};

}  // namespace meetpass::importing
