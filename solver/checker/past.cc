#include "solver/checker/past.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "solver/checker/instant.h"
#include "solver/checker/wording.h"
#include "solver/rail/clock_time.h"

namespace meetpass::checker {
namespace {

using rail::Seconds;
using rail::TrainIndex;

bool AreSimultaneousStops(const Use& a, const Use& b) {
  return a.start == a.end && b.start == b.end && a.start == b.start;
}

// The published times, pushed later. Nothing is pushed beyond `now`: all that matters about such a
// time is that it has left the past, so the work is no more than the past that changes.
class Push {
 public:
  Push(const Occupancy& published, const Facts& facts, Seconds now)
      : published_(published), facts_(facts), now_(now) {}

  void Disturb(TrainIndex train) {
    const auto& times = published_.trains()[train]->times;
    for (int i = 0; i + 1 < std::ssize(times); ++i) {
      Raise(train, i + 1, facts_.SoonestEnd(train, i, times[i]));
    }
  }

  // Goes on in order of published time, to the end or to two stops whose order it needs to know.
  std::optional<StopOrder> Run() {
    while (!raised_.empty()) {
      const auto [published_time, train, move] = *raised_.begin();
      if (move > 0) {
        if (auto open = HoldOthers(published_.UseOf(train, move - 1))) return open;
      }
      raised_.erase({published_time, train, move});
      if (move + 1 < std::ssize(Times(train))) {
        Raise(train, move + 1, facts_.SoonestEnd(train, move, Times(train)[move]));
      }
    }
    return std::nullopt;
  }

  // False if the published schedule cannot have meant that order.
  [[nodiscard]] bool Presume(const StopOrder& order) {
    orders_.push_back(order);
    return Instant(published_, order.first.train, order.first.start).IsPossible(orders_);
  }

  // Compares the times that were published as lying before `settled`.
  std::vector<std::string> Departures(const Trains& proposed, std::span<const TrainIndex> changed,
                                      Seconds settled) const {
    std::vector<std::string> departures;
    const auto compare = [&](TrainIndex train) {
      if (auto found = Departure(train, *proposed[train], settled)) {
        departures.push_back(std::move(*found));
      }
    };
    for (const TrainIndex train : changed) compare(train);
    for (const auto& [train, times] : pushed_) {
      if (!std::ranges::binary_search(changed, train)) compare(train);
    }
    return departures;
  }

 private:
  const std::vector<Seconds>& Times(TrainIndex train) const {
    const auto found = pushed_.find(train);
    return found == pushed_.end() ? published_.trains()[train]->times : found->second;
  }

  void Raise(TrainIndex train, int move, Seconds time) {
    time = std::min(time, now_);
    if (time <= Times(train)[move]) return;
    const auto& published_times = published_.trains()[train]->times;
    pushed_.try_emplace(train, published_times).first->second[move] = time;
    raised_.emplace(published_times[move], train, move);
  }

  bool IsPresumed(const Use& first, const Use& second) const {
    return std::ranges::any_of(orders_, [&](const StopOrder& order) {
      return order.first == first && order.second == second;
    });
  }

  // Makes the later users of a track wait for `use`, unless it meets an order that is still open.
  std::optional<StopOrder> HoldOthers(const Use& use) {
    const Seconds end = Times(use.train)[use.movement + 1];
    const auto [before, after] = published_.Around(use);
    const Use* other = before.data() + before.size();
    while (other != before.data() && AreSimultaneousStops(use, *(other - 1))) --other;
    for (; other != after.data() + after.size(); ++other) {
      if (other->start >= std::min(now_, end + published_.LongestGap(use))) break;
      if (other->train == use.train) continue;
      if (AreSimultaneousStops(use, *other)) {
        if (IsPresumed(*other, use)) continue;
        if (!IsPresumed(use, *other)) return StopOrder{use, *other};
      }
      Raise(other->train, other->movement, end + published_.Gap(use, *other));
    }
    return std::nullopt;
  }

  std::optional<std::string> Departure(TrainIndex train, const rail::ScheduledTrain& proposed,
                                       Seconds settled) const {
    const rail::ScheduledTrain& published = *published_.trains()[train];
    const std::vector<Seconds>& times = Times(train);
    const rail::Train& timetabled = published_.timetable().trains[train];
    const int last = static_cast<int>(timetabled.movements.size()) - 1;
    for (int i = 0; i <= last + 1 && published.times[i] < settled; ++i) {
      const bool is_past = times[i] < now_;
      const bool time_holds = is_past ? proposed.times[i] == times[i] : proposed.times[i] >= now_;
      const bool track_holds = !is_past || i > last || proposed.tracks[i] == published.tracks[i];
      if (time_holds && track_holds) continue;

      const rail::Segment& segment =
          published_.timetable().segments[timetabled.movements[std::min(i, last)].segment];
      const std::string subject = fmt::format("train {} {} {}", timetabled.id,
                                              i > last ? "leaves" : "enters", NameOf(segment));
      if (time_holds) {
        return fmt::format("{} on track {}, but it did so on track {} at {}", subject,
                           segment.tracks[proposed.tracks[i]].id,
                           segment.tracks[published.tracks[i]].id, rail::FormatClockTime(times[i]));
      }
      return fmt::format("{} at {}, but it {} {}", subject,
                         rail::FormatClockTime(proposed.times[i]),
                         is_past ? "did so at" : "had not done so before",
                         rail::FormatClockTime(std::min(times[i], now_)));
    }
    return std::nullopt;
  }

  const Occupancy& published_;
  const Facts& facts_;
  Seconds now_;
  std::map<TrainIndex, std::vector<Seconds>> pushed_;
  std::set<std::tuple<Seconds, TrainIndex, int>> raised_;  // Yet to be passed on.
  std::vector<StopOrder> orders_;
};

std::vector<std::string> Judge(Push push, const Trains& proposed,
                               std::span<const TrainIndex> changed) {
  const std::optional<StopOrder> open = push.Run();
  const Seconds settled = open ? open->first.start : std::numeric_limits<Seconds>::max();
  std::vector<std::string> departures = push.Departures(proposed, changed, settled);
  if (!open || !departures.empty()) return departures;

  // The published schedule was accepted, so at least one of the two orders is possible.
  for (const StopOrder& order : {*open, StopOrder{open->second, open->first}}) {
    Push branch = push;
    if (!branch.Presume(order)) continue;
    departures = Judge(std::move(branch), proposed, changed);
    if (departures.empty()) break;
  }
  return departures;
}

}  // namespace

std::vector<std::string> FindChangesToThePast(const Occupancy& published, const Facts& facts,
                                              const Trains& proposed,
                                              std::span<const TrainIndex> changed) {
  const std::optional<Seconds> now = facts.now();
  if (!now) return {};
  Push push(published, facts, *now);
  for (const TrainIndex train : facts.news().trains) push.Disturb(train);
  return Judge(std::move(push), proposed, changed);
}

}  // namespace meetpass::checker
