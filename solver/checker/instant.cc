#include "solver/checker/instant.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace meetpass::checker {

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

bool Instant::IsPossible(std::span<const StopOrder> orders) const {
  Progress next;
  next.reserve(movers_.size());
  for (const Mover& mover : movers_) next.push_back(mover.first);
  std::set<Progress> tried;
  return CanFinish(std::move(next), orders, tried);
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

bool Instant::MayMake(int mover, int move, const Progress& next,
                      std::span<const StopOrder> orders) const {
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
  return std::ranges::none_of(orders, [&](const StopOrder& order) {
    if (order.second.train != movers_[mover].train || order.second.movement != move) return false;
    const int leader = MoverOf(order.first.train);
    return leader >= 0 && next[leader] <= order.first.movement + 1;
  });
}

bool Instant::CanFinish(Progress next, std::span<const StopOrder> orders,
                        std::set<Progress>& tried) const {
  // A train that can make all its remaining moves is then in nobody's way, so it may as well.
  int finished = 0;
  for (int earlier = -1; finished > earlier;) {
    earlier = std::exchange(finished, 0);
    for (int mover = 0; mover < std::ssize(movers_); ++mover) {
      int move = next[mover];
      while (move < movers_[mover].stop && MayMake(mover, move, next, orders)) ++move;
      if (move < movers_[mover].stop) continue;
      next[mover] = move;
      ++finished;
    }
  }
  if (finished == std::ssize(movers_)) return true;
  if (!tried.insert(next).second) return false;

  for (int mover = 0; mover < std::ssize(movers_); ++mover) {
    if (next[mover] == movers_[mover].stop || !MayMake(mover, next[mover], next, orders)) continue;
    Progress further = next;
    ++further[mover];
    if (CanFinish(std::move(further), orders, tried)) return true;
  }
  return false;
}

}  // namespace meetpass::checker
