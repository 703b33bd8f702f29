#include "client/import/railway/rolling_stock.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <tuple>

#include "client/import/railway/stations.h"

namespace meetpass::importing {
namespace {

using rail::Seconds;

constexpr int kLeastSharedHops = 2;
constexpr Seconds kLongestTurnaround = 5 * rail::kMinute;

// From a call to the next, with the times.
using Hop = std::tuple<StationIndex, std::optional<Seconds>, StationIndex, std::optional<Seconds>>;

Hop HopOf(const Trip& trip, int call) {
  return {trip.calls[call].station, trip.calls[call].departure, trip.calls[call + 1].station,
          trip.calls[call + 1].arrival};
}

int CountHops(const Trip& trip) { return static_cast<int>(trip.calls.size()) - 1; }

class Portions {
 public:
  explicit Portions(Draft& draft) : draft_(draft) {}

  std::vector<Coupling> Separate() {
    std::vector<TripIndex> longest_first(draft_.trips.size());
    std::iota(longest_first.begin(), longest_first.end(), 0);
    std::ranges::stable_sort(longest_first, std::greater(),
                             [&](TripIndex trip) { return draft_.trips[trip].calls.size(); });
    for (const TripIndex index : longest_first) {
      CutBack(index, true);
      CutBack(index, false);
      const Trip& trip = draft_.trips[index];
      for (int call = 0; call < CountHops(trip); ++call) {
        if (trip.calls[call].departure || trip.calls[call + 1].arrival) {
          hops_.emplace(HopOf(trip, call), TripCall{index, call});
        }
      }
    }
    DropEmptyTrips();
    return couplings_;
  }

 private:
  // The beginning of the trip or its end, as far as a longer one runs with it.
  void CutBack(TripIndex index, bool beginning) {
    Trip& trip = draft_.trips[index];
    const int hops = CountHops(trip);
    if (hops < 1) return;
    const int step = beginning ? 1 : -1;
    const int first = beginning ? 0 : hops - 1;
    const auto found = hops_.find(HopOf(trip, first));
    if (found == hops_.end()) return;
    const auto [other_index, other_first] = found->second;
    const Trip& other = draft_.trips[other_index];
    int shared = 0;
    for (int i = 0; i < hops; ++i) {
      const int own = first + i * step;
      const int theirs = other_first + i * step;
      if (theirs < 0 || theirs >= CountHops(other) || HopOf(trip, own) != HopOf(other, theirs))
        break;
      if (trip.calls[own + (beginning ? 1 : 0)].arrival) shared = i + 1;
    }
    if (shared == hops && std::ranges::count(couplings_, index, Portion) == 0) {
      draft_.notes.push_back(fmt::format(
          "Train {} is left out, since it runs as one with {} throughout.", trip.id, other.id));
      trip.calls.clear();
    }
    if (shared == hops || shared < kLeastSharedHops) return;
    const int own = beginning ? shared : hops - shared;
    const TripCall theirs = {other_index, other_first + shared * step + (beginning ? 0 : 1)};
    draft_.notes.push_back(fmt::format("Train {} runs as one with {} {} {}, so it {} there.",
                                       trip.id, other.id, beginning ? "as far as" : "from",
                                       Label(draft_.stations[trip.calls[own].station]),
                                       beginning ? "begins" : "ends"));
    if (beginning) {
      trip.calls.erase(trip.calls.begin(), trip.calls.begin() + own);
      couplings_.push_back({theirs, {index, 0}});
    } else {
      trip.calls.resize(own + 1);
      couplings_.push_back({{index, own}, theirs});
    }
  }

  static TripIndex Portion(const Coupling& coupling) { return coupling.leaves.trip; }

  void DropEmptyTrips() {
    std::vector<TripIndex> indices;
    TripIndex kept = 0;
    for (const Trip& trip : draft_.trips) indices.push_back(trip.calls.empty() ? -1 : kept++);
    std::erase_if(draft_.trips, [](const Trip& trip) { return trip.calls.empty(); });
    for (auto& [arrives, leaves] : couplings_) {
      arrives.trip = indices[arrives.trip];
      leaves.trip = indices[leaves.trip];
    }
  }

  Draft& draft_;
  std::map<Hop, TripCall> hops_;  // Of the trips that have been dealt with.
  std::vector<Coupling> couplings_;
};

Seconds Start(const Trip& trip) { return trip.calls.front().arrival.value_or(0); }
Seconds End(const Trip& trip) { return trip.calls.back().departure.value_or(0); }

// The one arrives and the other departs as published.
void ShareStand(Call& last, Call& first) {
  if (last.station != first.station || last.departure <= first.arrival ||
      first.departure < last.arrival) {
    return;
  }
  first.arrival = last.departure = std::max(last.arrival, first.arrival);
}

}  // namespace

std::vector<Coupling> SeparatePortions(Draft& draft) { return Portions(draft).Separate(); }

std::vector<Turnaround> FindTurnarounds(Draft& draft) {
  std::map<std::string, std::vector<TripIndex>> blocks;
  for (TripIndex index = 0; index < std::ssize(draft.trips); ++index) {
    const Trip& trip = draft.trips[index];
    if (!trip.block.empty()) blocks[trip.block].push_back(index);
  }
  std::vector<Turnaround> turnarounds;
  for (auto& [block, trips] : blocks) {
    std::ranges::stable_sort(trips, {}, [&](TripIndex trip) { return Start(draft.trips[trip]); });
    for (size_t i = 1; i < trips.size(); ++i) {
      Trip& from = draft.trips[trips[i - 1]];
      Trip& to = draft.trips[trips[i]];
      ShareStand(from.calls.back(), to.calls.front());
      if (Start(to) >= End(from) && Start(to) > Start(from)) {
        turnarounds.push_back(
            {trips[i - 1], trips[i], std::min(Start(to) - End(from), kLongestTurnaround)});
      } else {
        draft.notes.push_back(fmt::format(
            "Trains {} and {} share block {} but run at the same time, so neither forms the other.",
            from.id, to.id, block));
      }
    }
  }
  return turnarounds;
}

}  // namespace meetpass::importing
