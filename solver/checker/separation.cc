#include "solver/checker/separation.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::FormatClockTime;

class Scan {
 public:
  Scan(const Occupancy& occupancy, const Facts& facts, Conflicts conflicts)
      : occupancy_(occupancy), facts_(facts), conflicts_(std::move(conflicts)) {}

  // A pair of suspects is compared once, from its earlier use.
  void LookAround(const Use& use, std::span<const rail::TrainIndex> suspects) {
    const auto [before, after] = occupancy_.Around(use);
    for (const Use& earlier : before) {
      if (!std::ranges::binary_search(suspects, earlier.train)) Compare(earlier, use);
    }
    const rail::Seconds clear = use.end + occupancy_.LongestGap(use);
    for (const Use& later : after) {
      if (later.start > clear) break;
      Compare(use, later);
    }
  }

  Conflicts Finish() && {
    std::set<Move> seen;
    for (const Move& handover : handovers_) {
      if (seen.contains(handover)) continue;
      const rail::Seconds time = handover.first;
      const Instant instant(occupancy_, handover.second, time);
      bool already_reported = false;
      for (const rail::TrainIndex train : instant.Trains()) {
        seen.emplace(time, train);
        already_reported = already_reported || too_close_.contains({time, train});
      }
      if (already_reported || instant.IsPossible() || IsExcused(time)) continue;
      conflicts_.Add([&] { return DescribeSwap(instant, time); });
    }
    return std::move(conflicts_);
  }

 private:
  using Move = std::pair<rail::Seconds, rail::TrainIndex>;

  // Rule 9.
  bool IsExcused(const Use& a, const Use& b) const {
    const auto has_started = [this](const Use& use) {
      return facts_.MayHaveHappened(use.train, *occupancy_.trains()[use.train], use.movement);
    };
    return (facts_.HasReport(a.train) || facts_.HasReport(b.train)) && has_started(a) &&
           has_started(b);
  }

  bool IsExcused(rail::Seconds instant) const {
    if (instant > facts_.now()) return false;
    for (rail::TrainIndex train = 0; train < std::ssize(occupancy_.trains()); ++train) {
      if (facts_.HasReport(train) &&
          std::ranges::binary_search(occupancy_.trains()[train]->times, instant)) {
        return true;
      }
    }
    return false;
  }

  void Compare(const Use& first, const Use& second) {
    if (first.train == second.train) return;
    if (second.start < first.end + occupancy_.Gap(first, second)) {
      if (IsExcused(first, second)) return;
      conflicts_.Add([&] { return DescribePair(first, second); });
      too_close_.insert({{first.start, first.train},
                         {first.end, first.train},
                         {second.start, second.train},
                         {second.end, second.train}});
    } else if (second.start == first.end) {
      handovers_.emplace_back(first.end, first.train);
    }
  }

  std::string Place(rail::TrainIndex train, rail::MovementIndex movement) const {
    const rail::Timetable& timetable = occupancy_.timetable();
    const auto& segment = timetable.segments[timetable.trains[train].movements[movement].segment];
    const rail::TrackIndex track = occupancy_.trains()[train]->tracks[movement];
    if (track == rail::kAnyTrack) return NameOf(segment);
    return fmt::format("{}, track {}", NameOf(segment), segment.tracks[track].id);
  }

  std::string DescribePair(const Use& first, const Use& second) const {
    const rail::Train& leaving = occupancy_.timetable().trains[first.train];
    const rail::Train& entering = occupancy_.timetable().trains[second.train];
    const rail::SegmentIndex segment = leaving.movements[first.movement].segment;
    std::string place = Place(first.train, first.movement);
    if (segment != entering.movements[second.movement].segment) {
      const rail::TrackIndex track = occupancy_.trains()[first.train]->tracks[first.movement];
      place = "junction " + occupancy_.timetable().JunctionAt({segment, track})->id;
    }
    const std::string opening =
        fmt::format("trains {} and {} conflict in {}: {} enters at {}", leaving.id, entering.id,
                    place, entering.id, FormatClockTime(second.start));
    if (second.start < first.end) {
      return fmt::format("{}, while {} is there from {} to {}", opening, leaving.id,
                         FormatClockTime(first.start), FormatClockTime(first.end));
    }
    return fmt::format("{}, {} after {} leaves at {}; the safety time for {} is {}", opening,
                       rail::FormatDuration(second.start - first.end), leaving.id,
                       FormatClockTime(first.end),
                       occupancy_.AreOpposed(first, second) ? "meeting" : "following",
                       rail::FormatDuration(occupancy_.Gap(first, second)));
  }

  std::string DescribeSwap(const Instant& instant, rail::Seconds time) const {
    std::vector<std::string> ids;
    std::vector<std::string> moves;
    for (const rail::TrainIndex train : instant.Trains()) {
      const auto& times = occupancy_.trains()[train]->times;
      const auto move = static_cast<int>(std::ranges::lower_bound(times, time) - times.begin());
      ids.push_back(occupancy_.timetable().trains[train].id);
      if (move + 1 < std::ssize(times)) {
        moves.push_back(fmt::format("{} enters {}", ids.back(), Place(train, move)));
      }
    }
    return fmt::format("trains {} would have to swap places at {}: {}", fmt::join(ids, ", "),
                       FormatClockTime(time), fmt::join(moves, "; "));
  }

  const Occupancy& occupancy_;
  const Facts& facts_;
  Conflicts conflicts_;
  std::vector<Move> handovers_;  // A train leaves a track at the very time another enters it.
  std::set<Move> too_close_;
};

}  // namespace

Instant::Instant(const Occupancy& occupancy, rail::TrainIndex train, rail::Seconds time)
    : occupancy_(occupancy), time_(time) {
  Include(train);
  for (int visited = 0; visited < std::ssize(movers_); ++visited) {
    const Mover mover = movers_[visited];  // A copy: Include appends.
    const auto movements = static_cast<int>(occupancy.trains()[mover.train]->tracks.size());
    for (int i = std::max(mover.first - 1, 0); i < std::min(mover.stop, movements); ++i) {
      const auto [before, after] = occupancy.Around(occupancy.UseOf(mover.train, i));
      for (const Use& use : before) {
        if (use.end == time) Include(use.train);
      }
      for (auto use = after.begin(); use != after.end() && use->start <= time; ++use) {
        if (use->start == time) Include(use->train);
      }
    }
  }
}

std::vector<rail::TrainIndex> Instant::Trains() const {
  std::vector<rail::TrainIndex> trains;
  trains.reserve(movers_.size());
  for (const Mover& mover : movers_) trains.push_back(mover.train);
  std::sort(trains.begin(), trains.end());
  return trains;
}

bool Instant::IsPossible() const {
  Progress next;
  next.reserve(movers_.size());
  for (const Mover& mover : movers_) next.push_back(mover.first);
  std::set<Progress> tried;
  return CanFinish(std::move(next), tried);
}

void Instant::Include(rail::TrainIndex train) {
  if (MoverOf(train) >= 0) return;
  const auto& times = occupancy_.trains()[train]->times;
  const auto [first, stop] = std::equal_range(times.begin(), times.end(), time_);
  movers_.push_back(
      {train, static_cast<int>(first - times.begin()), static_cast<int>(stop - times.begin())});
}

int Instant::MoverOf(rail::TrainIndex train) const {
  for (int mover = 0; mover < std::ssize(movers_); ++mover) {
    if (movers_[mover].train == train) return mover;
  }
  return -1;
}

int Instant::TrackAfter(int mover, int move) const {
  const rail::TrainIndex train = movers_[mover].train;
  if (move < 0 || move >= std::ssize(occupancy_.trains()[train]->tracks)) return rail::kAnyTrack;
  return occupancy_.TrackOf(train, move);
}

bool Instant::MayMake(int mover, int move, const Progress& next) const {
  const int track = TrackAfter(mover, move);
  if (track == rail::kAnyTrack) return true;
  // A train that stays on the track must also let through those that have yet to pass over it.
  const bool stays = move + 1 == movers_[mover].stop;
  for (int other = 0; other < std::ssize(movers_); ++other) {
    if (other == mover) continue;
    const int stop = stays ? movers_[other].stop : next[other];
    for (int i = next[other] - 1; i < stop; ++i) {
      if (TrackAfter(other, i) == track) return false;
    }
  }
  return true;
}

bool Instant::CanFinish(Progress next, std::set<Progress>& tried) const {
  // A train that can make all its remaining moves is then in nobody's way, so it may as well.
  int finished = 0;
  for (int earlier = -1; finished > earlier;) {
    earlier = std::exchange(finished, 0);
    for (int mover = 0; mover < std::ssize(movers_); ++mover) {
      int move = next[mover];
      while (move < movers_[mover].stop && MayMake(mover, move, next)) ++move;
      if (move < movers_[mover].stop) continue;
      next[mover] = move;
      ++finished;
    }
  }
  if (finished == std::ssize(movers_)) return true;
  if (!tried.insert(next).second) return false;

  for (int mover = 0; mover < std::ssize(movers_); ++mover) {
    if (next[mover] == movers_[mover].stop || !MayMake(mover, next[mover], next)) continue;
    Progress further = next;
    ++further[mover];
    if (CanFinish(std::move(further), tried)) return true;
  }
  return false;
}

std::vector<std::string> Conflicts::Lines() && {
  if (others > 0) {
    described.push_back(fmt::format("and {} more conflict{}", others, others == 1 ? "" : "s"));
  }
  return std::move(described);
}

Conflicts FindConflicts(const Occupancy& occupancy, const Facts& facts,
                        std::span<const rail::TrainIndex> suspects, Conflicts conflicts) {
  Scan scan(occupancy, facts, std::move(conflicts));
  for (const rail::TrainIndex train : suspects) {
    for (rail::MovementIndex i = 0; i < std::ssize(occupancy.trains()[train]->tracks); ++i) {
      scan.LookAround(occupancy.UseOf(train, i), suspects);
    }
  }
  return std::move(scan).Finish();
}

}  // namespace meetpass::checker
