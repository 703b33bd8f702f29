#include "client/import/railway/running_times.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "client/import/railway/stations.h"

namespace meetpass::importing {
namespace {

// For neighbours that are published in the same minute.
constexpr double kShortestRun = 30;
// For a section that no train uses, and to find ways before anything better is known.
constexpr double kFallbackRun = 180;
constexpr double kFallbackSpeed = 20;  // Metres a second.

using Samples = std::map<Pair, std::vector<double>>;

double Usual(std::vector<double> times) {
  const auto middle = times.begin() + (std::ssize(times) - 1) / 2;
  std::ranges::nth_element(times, middle);
  return std::max(*middle, kShortestRun);
}

// Calls `visit(first, last, time)` for each run from one call with times to the next.
template <typename Visit>
void ForEachRun(const Trip& trip, Visit visit) {
  size_t first = 0;
  for (size_t last = 1; last < trip.calls.size(); ++last) {
    if (!trip.calls[last].arrival) continue;
    visit(first, last,
          static_cast<double>(*trip.calls[last].arrival - trip.calls[first].departure.value_or(0)));
    first = last;
  }
}

// By their lengths if all have one, and else evenly.
template <typename Length>
void ShareOut(double time, std::span<const Pair> pairs, Length length, Samples& samples) {
  std::vector<double> shares;
  for (const Pair& pair : pairs) shares.push_back(length(pair));
  if (std::ranges::count(shares, 0) > 0) std::ranges::fill(shares, 1);
  const double all = std::reduce(shares.begin(), shares.end());
  for (size_t i = 0; i < pairs.size(); ++i) samples[pairs[i]].push_back(time * shares[i] / all);
}

Samples PublishedHops(const Draft& draft) {
  Samples samples;
  for (const Trip& trip : draft.trips) {
    ForEachRun(trip, [&](size_t first, size_t last, double time) {
      if (last > first + 1) return;
      samples[PairOf(trip.calls[first].station, trip.calls[last].station)].push_back(time);
    });
  }
  return samples;
}

// For the sections whose times are not `known`: what is left of each run over them.
Samples Remainders(const Draft& draft, const Railway& railway, const Graph& known) {
  std::map<Pair, double> metres;
  for (const Section& section : railway.sections) {
    metres[PairOf(section.from, section.to)] = static_cast<double>(section.metres.value);
  }
  const std::vector<Path> paths = PathsOf(draft, GraphOf(railway));
  Samples samples;
  for (size_t index = 0; index < paths.size(); ++index) {
    const Trip& trip = draft.trips[index];
    auto at = paths[index].begin();
    ForEachRun(trip, [&](size_t call, size_t last, double time) {
      std::vector<Pair> unknown;
      for (; call < last; ++at) {
        const Pair pair = PairOf(at[0], at[1]);
        if (known.Joins(pair)) {
          time -= known.Time(pair);
        } else {
          unknown.push_back(pair);
        }
        if (at[1] == trip.calls[call + 1].station) ++call;
      }
      ShareOut(
          time, unknown, [&](Pair pair) { return metres[pair]; }, samples);
    });
  }
  return samples;
}

}  // namespace

std::map<Pair, double> HopTimes(const Draft& draft) {
  const auto distance = [&](Pair pair) {
    return Distance(draft.stations[pair.first], draft.stations[pair.second]).value_or(0);
  };
  Samples guessed;
  for (const Trip& trip : draft.trips) {
    ForEachRun(trip, [&](size_t first, size_t last, double time) {
      std::vector<Pair> pairs;
      for (size_t i = first; i < last; ++i) {
        pairs.push_back(PairOf(trip.calls[i].station, trip.calls[i + 1].station));
      }
      ShareOut(time, pairs, distance, guessed);
    });
  }
  std::map<Pair, double> times;
  for (const auto& [pair, samples] : guessed) times[pair] = Usual(samples);
  for (const auto& [pair, samples] : PublishedHops(draft)) times[pair] = Usual(samples);
  return times;
}

Graph GraphOf(const Railway& railway) {
  Graph graph(railway.sites.size());
  for (const Section& section : railway.sections) {
    graph.Join(PairOf(section.from, section.to), static_cast<double>(section.run.value));
  }
  return graph;
}

void Measure(const Draft& draft, Railway& railway) {
  const Samples published = PublishedHops(draft);
  Graph known(railway.sites.size());
  for (Section& section : railway.sections) {
    const Pair pair = PairOf(section.from, section.to);
    section.metres.Infer(
        std::llround(Distance(railway.sites[pair.first].station, railway.sites[pair.second].station)
                         .value_or(0)));
    const auto metres = static_cast<double>(section.metres.value);
    const auto samples = published.find(pair);
    const double guess = metres > 0 ? Usual({metres / kFallbackSpeed}) : kFallbackRun;
    section.run.Infer(std::llround(samples != published.end() ? Usual(samples->second) : guess));
    if (section.run.given || samples != published.end()) {
      known.Join(pair, static_cast<double>(section.run.value));
    }
  }
  const Samples remainders = Remainders(draft, railway, known);
  for (Section& section : railway.sections) {
    const auto samples = remainders.find(PairOf(section.from, section.to));
    if (samples != remainders.end()) section.run.Infer(std::llround(Usual(samples->second)));
  }
}

}  // namespace meetpass::importing
