#include "tests/solver/support/brute_force.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <stdexcept>
#include <tuple>

namespace meetpass::test {
namespace {

using rail::Seconds;

Score ScoreOf(const Standing& standing, const rail::Settings& settings, const Runs& runs) {
  const rail::Figures figures = Weigh(standing, settings, runs);
  return {ValueOf(figures, settings.objective), figures.total_delay};
}

bool IsMade(const Runs& runs, Move move) { return move.index < std::ssize(runs[move.train].times); }
bool IsRun(const Runs& runs, Visit visit) { return IsMade(runs, Move::End(visit)); }

// It is too late to wait for a move once the waiting one is made, even just now.
bool Keeps(const Wait& wait, const Past& past, const Runs& runs) {
  return wait.IsKeptBy(runs) && (past.Fixes(wait.first) || !past.Fixes(wait.second));
}

template <typename Window>
bool Overlaps(const Runs& runs, Visit visit, const Window& window) {
  return Move::End(visit).In(runs) > window.from && Move::Start(visit).In(runs) < window.until;
}

bool Closes(const rail::Closure& closure, const Standing& standing, const Runs& runs, Visit visit) {
  return closure.segment == standing.timetable->MovementOf(visit).segment &&
         (closure.track == rail::kAnyTrack ||
          closure.track == runs[visit.train].tracks[visit.movement]);
}

// As PastIn, and the moves just now that have made way for a train that is there. A train that is
// not known to be on a track, and passes over it in the same second as another, may be behind that.
Past PastShownBy(const Standing& standing, const Runs& runs) {
  Past past = PastIn(standing, runs);
  const std::vector<Visit> visits = VisitsOf(runs);
  for (bool grown = true; std::exchange(grown, false);) {
    for (const Visit gone : visits) {
      const auto took_its_place = [&](Visit other) {
        return ShareATrack(standing, runs, gone, other) && past.Fixes(Move::Start(other)) &&
               Move::Start(other).In(runs) >= Move::End(gone).In(runs) &&
               (past.Fixes(Move::Start(gone)) ||
                Move::End(other).In(runs) > Move::Start(gone).In(runs));
      };
      if (past.Fixes(Move::End(gone)) || std::ranges::none_of(visits, took_its_place)) continue;
      past.made[gone.train] = gone.movement + 2;
      grown = true;
    }
  }
  return past;
}

// Puts one movement after another into the orders. Adding one makes nothing earlier, so orders that
// already deadlock, miss a deadline, exceed the limit or cost too much need not be completed.
class Enumeration {
 public:
  Enumeration(const Day& day, const Terms& terms)
      : settings_(day.settings),
        standing_(day),
        terms_(terms),
        closures_(standing_.All<rail::Closure>()),
        restrictions_(standing_.All<rail::SpeedRestriction>()),
        floor_(FloorOf(day, terms.past)),
        orders_(EmptyOrders(*standing_.timetable)),
        restraints_{.made = terms.past.made, .waits = terms.waits},
        visits_(VisitsOf(floor_)) {
    for (const rail::Turnaround& turn : standing_.timetable->turnarounds) {
      const auto count = static_cast<int>(standing_.timetable->trains[turn.from].movements.size());
      const Wait wait{{turn.from, count}, {turn.to, 0}, turn.least};
      if (IsMade(floor_, wait.first) && IsMade(floor_, wait.second) &&
          !terms.past.Fixes(wait.second)) {
        restraints_.waits.push_back(wait);
      }
    }
    // What leaves least choice comes first, which prunes soonest.
    std::ranges::stable_sort(visits_, {}, [this](Visit visit) {
      return std::tuple(!HasStarted(visit), orders_[SegmentOf(visit)].size(), SegmentOf(visit));
    });
    for (; started_ < visits_.size() && HasStarted(visits_[started_]); ++started_) {
      const Visit visit = visits_[started_];
      orders_[SegmentOf(visit)][floor_[visit.train].tracks[visit.movement]].push_back(visit);
    }
  }

  std::optional<Runs> Best(std::optional<Seconds> max_delay) {
    max_delay_ = max_delay;
    Extend(started_, floor_);
    return std::exchange(best_, std::nullopt);
  }

  bool FindsAny() {
    any_will_do_ = true;
    const bool found = Best(std::nullopt).has_value();
    any_will_do_ = false;
    return found;
  }

 private:
  rail::SegmentIndex SegmentOf(Visit visit) const {
    return standing_.timetable->MovementOf(visit).segment;
  }
  bool HasStarted(Visit visit) const { return terms_.past.Fixes(Move::Start(visit)); }

  bool BreaksTerms(std::size_t placed, const Runs& runs) const {
    for (const auto& [visit, track] : terms_.tracks) {
      const auto stop = visits_.begin() + static_cast<std::ptrdiff_t>(placed);
      if (std::find(visits_.begin(), stop, visit) != stop &&
          runs[visit.train].tracks[visit.movement] != track) {
        return true;
      }
    }
    for (const auto& [move, deadline] : terms_.deadlines) {
      if (move.In(runs) > deadline) return true;
    }
    return !std::ranges::all_of(terms_.waits,
                                [&](const Wait& wait) { return Keeps(wait, terms_.past, runs); });
  }

  bool ExceedsTheLimit(const Runs& runs) const {
    return max_delay_ && std::ranges::any_of(visits_, [&](Visit visit) {
             const Move end = Move::End(visit);
             return !terms_.past.Fixes(end) &&
                    end.In(runs) > standing_.timetable->MovementOf(visit).end + *max_delay_;
           });
  }

  void Extend(std::size_t placed, const Runs& floor) {
    if (best_ && any_will_do_) return;
    const std::optional<Runs> runs = Signal(standing_, orders_, floor, restraints_);
    if (!runs || BreaksTerms(placed, *runs) || ExceedsTheLimit(*runs)) return;
    const Score score = ScoreOf(standing_, settings_, *runs);
    if (best_ && score >= best_score_) return;
    if (AvoidsAClosure(placed, *runs) || HeedsARestriction(placed, *runs)) return;
    if (placed == visits_.size()) {
      best_ = runs;
      best_score_ = score;
      return;
    }

    const Visit visit = visits_[placed];
    auto& tracks = orders_[SegmentOf(visit)];
    for (rail::TrackIndex track = 0; track < std::ssize(tracks); ++track) {
      if (!standing_.MayUse(visit, track)) continue;
      std::vector<Visit>& order = tracks[track];
      for (auto place = std::ssize(order); place >= 0; --place) {
        order.insert(order.begin() + place, visit);
        Extend(placed + 1, *runs);
        order.erase(order.begin() + place);
        if (place > 0 && HasStarted(order[place - 1])) break;
      }
    }
  }

  void ExtendWithStart(std::size_t placed, Runs floor, Visit visit, Seconds start) {
    floor[visit.train].times[visit.movement] = start;
    Extend(placed, floor);
  }

  // These two are true if the runs fall foul of one, and then try each way out.
  bool AvoidsAClosure(std::size_t placed, const Runs& runs) {
    for (const rail::Closure& closure : closures_) {
      for (std::size_t i = started_; i < placed; ++i) {
        if (Closes(closure, standing_, runs, visits_[i]) && Overlaps(runs, visits_[i], closure)) {
          ExtendWithStart(placed, runs, visits_[i], closure.until);
          return true;
        }
      }
    }
    return false;
  }

  bool HeedsARestriction(std::size_t placed, const Runs& runs) {
    for (const rail::SpeedRestriction& restriction : restrictions_) {
      for (const Visit visit : visits_) {
        if (SegmentOf(visit) != restriction.segment || terms_.past.Fixes(Move::End(visit)) ||
            !Overlaps(runs, visit, restriction)) {
          continue;
        }
        const Seconds slow = standing_.SlowTime(visit, restriction);
        if (Move::End(visit).In(runs) - Move::Start(visit).In(runs) >= slow) continue;
        const Seconds before = std::exchange(restraints_.slow[visit], slow);
        Extend(placed, runs);
        restraints_.slow[visit] = before;
        if (!HasStarted(visit)) ExtendWithStart(placed, runs, visit, restriction.until);
        return true;
      }
    }
    return false;
  }

  const rail::Settings& settings_;
  const Standing standing_;
  const Terms& terms_;
  const std::vector<rail::Closure> closures_;
  const std::vector<rail::SpeedRestriction> restrictions_;
  const Runs floor_;
  Orders orders_;
  Restraints restraints_;
  std::vector<Visit> visits_;  // Those that have started come first.
  std::size_t started_ = 0;
  std::optional<Seconds> max_delay_;
  bool any_will_do_ = false;
  std::optional<Runs> best_;
  Score best_score_;
};

}  // namespace

Score ScoreOf(const Day& day, const Runs& runs) {
  return ScoreOf(Standing(day), day.settings, runs);
}

Runs FloorOf(const Day& day, const Past& past) {
  const Standing standing(day);
  Runs floor = RunsOf(*standing.timetable);
  for (rail::TrainIndex train = 0; train < std::ssize(floor); ++train) {
    const int count = standing.Movements(train);
    floor[train].tracks.resize(count);
    floor[train].times.resize(count == 0 ? 0 : count + 1);
    if (!past.now) continue;
    floor[train].tracks = past.runs[train].tracks;
    for (int i = 0; i < std::ssize(floor[train].times); ++i) {
      Seconds& time = floor[train].times[i];
      time = past.Fixes({train, i}) ? past.runs[train].times[i] : std::max(time, *past.now);
    }
  }
  return floor;
}

Terms FactsShownBy(const Standing& standing, const Runs& runs) {
  Terms terms{PastShownBy(standing, runs)};
  std::vector<Visit> places = VisitsOf(runs);
  std::erase_if(places,
                [&](Visit visit) { return terms.past.made[visit.train] != visit.movement + 1; });
  const auto way = [&](Visit visit) {
    return standing.timetable->trains[visit.train].DirectionIn(visit.movement);
  };
  for (const Visit ahead : places) {
    for (const Visit behind : places) {
      if (ShareATrack(standing, runs, ahead, behind) && way(ahead) == way(behind) &&
          std::tuple(Move::Start(ahead).In(runs), Move::End(ahead).In(runs), ahead) <
              std::tuple(Move::Start(behind).In(runs), Move::End(behind).In(runs), behind)) {
        terms.waits.push_back({Move::End(ahead), Move::End(behind)});
      }
    }
  }
  return terms;
}

void Terms::Pin(const rail::Event& pin) {
  if (const auto* track = pin.as<rail::TrackPin>()) tracks.emplace(track->visit, track->track);
  for (const Wait& wait : WaitsOf(pin)) waits.push_back(wait);
}

Terms TermsKeptBy(const Day& day, const Runs& runs) {
  const Standing standing(day);
  Terms terms = FactsShownBy(standing, runs);
  for (const rail::Event& event : standing.events) {
    const auto is_run = [&](Visit visit) { return IsRun(runs, visit); };
    if (const auto pinned = PinnedBy(event); std::ranges::all_of(pinned, is_run)) terms.Pin(event);
  }
  for (const rail::PassengerConnection& link : standing.timetable->connections) {
    if (IsRun(runs, link.from) && IsRun(runs, link.to)) {
      terms.waits.push_back({Move::Start(link.from), Move::End(link.to), link.transfer});
    }
  }
  std::erase_if(terms.waits, [&](const Wait& wait) { return !Keeps(wait, terms.past, runs); });
  std::erase_if(terms.tracks, [&](const auto& pin) {
    return runs[pin.first.train].tracks[pin.first.movement] != pin.second;
  });
  for (const rail::Closure& closure : standing.All<rail::Closure>()) {
    for (const Visit visit : VisitsOf(runs)) {
      if (Closes(closure, standing, runs, visit) && terms.past.Fixes(Move::Start(visit)) &&
          Move::End(visit).In(runs) <= closure.from) {
        terms.deadlines.emplace_back(Move::End(visit), closure.from);
      }
    }
  }
  return terms;
}

Optimum BruteForce(const Day& day, const Terms& terms) {
  Enumeration enumeration(day, terms);
  if (!enumeration.FindsAny()) throw std::invalid_argument("no schedule meets the terms");
  std::optional<Seconds> max_delay = day.settings.max_delay;
  while (true) {
    if (auto runs = enumeration.Best(max_delay)) return {std::move(*runs), max_delay};
    max_delay = 2 * max_delay.value();
  }
}

bool CanBeMet(const Day& day, const Terms& terms) { return Enumeration(day, terms).FindsAny(); }

}  // namespace meetpass::test
