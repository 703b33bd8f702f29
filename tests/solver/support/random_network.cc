#include "tests/solver/support/random_network.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "solver/rail/pools.h"
#include "solver/rail/routes.h"

namespace meetpass::test {
namespace {

constexpr int kSegmentsBeside = 3;

void AddJunction(RandomLine& line, rail::Timetable& timetable) {
  rail::Junction junction{.id = fmt::format("J{}", timetable.junctions.size())};
  for (int tries = line.Between(2, 4); tries > 0; --tries) {
    const rail::SegmentIndex segment = line.AnyIndex(timetable.segments);
    const rail::Place place = {segment, line.AnyIndex(timetable.segments[segment].tracks)};
    if (timetable.JunctionAt(place) == nullptr &&
        std::ranges::count(junction.tracks, segment, &rail::Place::segment) == 0) {
      junction.tracks.push_back(place);
    }
  }
  if (junction.tracks.size() < 2) return;
  for (const rail::Place place : junction.tracks) timetable.segments[place.segment].safety.reset();
  rail::Join(timetable, std::move(junction));
}

void AddDiversion(RandomLine& line, const rail::Timetable& timetable, rail::Train& train) {
  const auto count = static_cast<int>(train.movements.size());
  const auto segments = static_cast<int>(timetable.segments.size());
  rail::Diversion diversion{.id = fmt::format("d{}", train.diversions.size()),
                            .fork = line.Between(1, count - 2),
                            .cost = line.OneIn(3) ? 0 : line.Ticks(1, 6)};
  const int rejoin = line.Between(diversion.fork + 1, count - 1);
  rail::SegmentIndex before = train.movements[diversion.fork - 1].segment;
  for (const int legs = line.Between(1, 3); std::ssize(diversion.legs) < legs;) {
    const rail::SegmentIndex segment =
        line.Between(line.OneIn(6) ? 0 : segments - kSegmentsBeside, segments - 1);
    if (segment == before || segment == train.movements[rejoin].segment) continue;
    const rail::Seconds length = line.Ticks(0, 4);
    diversion.legs.push_back({.segment = before = segment,
                              .end = length,
                              .slack = line.OneIn(4) ? length / 2 : 0,
                              .reversed = line.OneIn(5)});
  }
  rail::Offer(train, std::move(diversion), rejoin);
}

}  // namespace

std::shared_ptr<rail::Timetable> RandomNetwork(RandomLine& line, bool junctions, bool diversions) {
  auto timetable = std::make_shared<rail::Timetable>(*line.timetable());
  for (int i = 0; i < kSegmentsBeside && diversions; ++i) {
    rail::Segment& segment = timetable->segments.emplace_back();
    segment.id = fmt::format("X{}", i);
    segment.tracks = {{.id = "1"}};
    if (line.OneIn(2)) segment.tracks.push_back({.id = "2"});
  }
  for (int tries = line.Between(1, 3); tries > 0 && junctions; --tries)
    AddJunction(line, *timetable);
  for (rail::Train& train : timetable->trains) {
    for (int left = line.Between(0, 2); left > 0 && diversions && train.movements.size() > 2;
         --left)
      AddDiversion(line, *timetable, train);
  }
  return timetable;
}

}  // namespace meetpass::test
