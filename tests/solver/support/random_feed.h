#pragma once

#include <optional>
#include <vector>

#include "solver/rail/event.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"
#include "tests/solver/support/day.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {

// Events of every kind for a random line, in any order, as a clock moves through its day. Each seed
// favours some kinds. The line must outlive it.
class RandomFeed {
 public:
  // Position reports may be true to the published schedule, or early, late, out of order, on other
  // tracks and head-on.
  RandomFeed(RandomLine& line, bool with_reports);

  // One that `situation` accepts, with an id. `published` may lack the latest extra trains.
  rail::Event NextEvent(const rail::Situation& situation, const Runs& published);
  // An order, a meet or a track, with an id and no time.
  rail::Event NextPin(const rail::Situation& situation);
  // Moves the clock on, and gives it.
  rail::Seconds NextWall();
  // The line's, and sometimes each of those that steady the advice.
  rail::Settings NextSettings();

 private:
  enum class Kind : unsigned char {
    kDisturbance,
    kTrueReport,
    kWildReport,
    kClosure,
    kRestriction,
    kCancellation,
    kExtraTrain,
    kHold,
    kPin,
    kRevision,
    kWithdrawal,
  };

  template <typename Maker>
  rail::Event FirstAccepted(const rail::Situation& situation, const Maker& make);
  std::optional<rail::Event> Draw(Kind kind, const rail::Situation& situation,
                                  const Runs& published);
  std::optional<rail::Event> TrueReport(const rail::Situation& situation, const Runs& published);
  std::optional<rail::Event> Pin(const rail::Timetable& timetable);
  std::optional<rail::Event> Revision(const rail::Situation& situation, const Runs& published);
  Visit AnyVisit(const rail::Timetable& timetable);
  rail::TrackIndex AnyTrackOrNone(const rail::Segment& segment);

  RandomLine& line_;
  std::vector<Kind> kinds_;  // As often as each is likely.
  bool timed_;               // Whether events that need no time often have one.
  rail::Seconds clock_;
  int extra_trains_ = 0;
  int ids_ = 0;
  std::vector<rail::Event> sent_;
};

}  // namespace meetpass::test
