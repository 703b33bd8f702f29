#include "tests/solver/support/tiny_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

#include "solver/rail/clock_time.h"
#include "solver/rail/pools.h"
#include "solver/rail/routes.h"

namespace meetpass::test {
namespace {

std::vector<std::string> Words(std::string_view text) {
  std::istringstream in{std::string(text)};
  std::vector<std::string> words;
  for (std::string word; in >> word;) words.push_back(word);
  return words;
}

// The text on either side of `mark`, or all of it and nothing.
std::pair<std::string, std::string> Split(const std::string& word, char mark) {
  const auto place = word.find(mark);
  if (place == std::string::npos) return {word, ""};
  return {word.substr(0, place), word.substr(place + 1)};
}

template <typename Item>
int IndexOf(const std::vector<Item>& items, std::string_view id) {
  const auto found = std::ranges::find(items, id, &Item::id);
  if (found == items.end()) throw std::invalid_argument(fmt::format("unknown id \"{}\"", id));
  return static_cast<int>(found - items.begin());
}

// "10" is in minutes, and "30s" in seconds.
rail::Seconds ReadLength(const std::string& word) {
  return word.empty() ? 0 : std::stoi(word) * (word.back() == 's' ? 1 : rail::kMinute);
}

// A segment's id, with any "/track".
std::pair<rail::SegmentIndex, rail::TrackIndex> ReadPlace(const rail::Timetable& timetable,
                                                          std::string_view word) {
  const auto [name, track] = Split(std::string(word), '/');
  const rail::SegmentIndex segment = IndexOf(timetable.segments, Split(name, '#').first);
  return {segment,
          track.empty() ? rail::kAnyTrack : IndexOf(timetable.segments[segment].tracks, track)};
}

rail::Segment ReadSegment(const std::string& word) {
  const auto [layout, safety] = Split(word, '@');
  auto [id, tracks] = Split(layout, ':');
  if (tracks.empty()) tracks.push_back('-');
  if (std::isdigit(tracks[0]) != 0) tracks = std::string(std::stoul(tracks), '-');
  rail::Segment segment;
  segment.id = id;
  if (const auto [meeting, following] = Split(safety, ','); !safety.empty()) {
    segment.safety = {.meeting = ReadLength(meeting), .following = ReadLength(following)};
  }
  if (std::isupper(id[0]) == 0) segment.kind = rail::SegmentKind::kConnection;
  for (const char letter : tracks) {
    rail::Track track{.id = std::to_string(segment.tracks.size() + 1)};
    if (letter == 'e') track.direction = rail::Direction::kEven;
    if (letter == 'o') track.direction = rail::Direction::kOdd;
    segment.tracks.push_back(track);
  }
  return segment;
}

std::vector<rail::Movement> ReadMovements(const rail::Timetable& timetable, std::string_view run) {
  const std::vector<std::string> words = Words(run);
  if (words.size() < 3 || words.size() % 2 == 0) {
    throw std::invalid_argument(fmt::format("\"{}\" is not a start, segments and lengths", run));
  }
  std::vector<rail::Movement> movements;
  rail::Seconds time = At(words[0]);
  for (std::size_t i = 1; i < words.size(); i += 2) {
    const bool reversed = words[i].starts_with('~');
    const auto [place, allowed] = Split(words[i].substr(reversed ? 1 : 0), '|');
    const auto [segment, track] = ReadPlace(timetable, place);
    const auto [length, slack] = Split(words[i + 1], '-');
    rail::Movement movement{.segment = segment,
                            .track = timetable.segments[segment].tracks.size() == 1 ? 0 : track,
                            .start = time,
                            .slack = ReadLength(slack),
                            .allowed = allowed.empty() ? rail::kAllTracks : 0,
                            .reversed = reversed};
    for (const char digit : allowed) movement.allowed |= rail::TrackSet{1} << (digit - '1');
    time += ReadLength(length);
    movement.end = time;
    movements.push_back(movement);
  }
  return movements;
}

rail::Train ReadTrain(const rail::Timetable& timetable, std::string_view text) {
  const auto [name, run] = Split(std::string(text), ' ');
  const auto [number, weight] = Split(name, '*');
  return {.id = number,
          .direction = std::stoi(number) % 2 == 0 ? rail::Direction::kEven : rail::Direction::kOdd,
          .movements = ReadMovements(timetable, run),
          .weight = weight.empty() ? 1 : std::stoi(weight)};
}

rail::Visit Locate(const rail::Timetable& timetable, std::string_view train,
                   std::string_view segment) {
  const rail::TrainIndex index = IndexOf(timetable.trains, train);
  const rail::Train& own = timetable.trains[index];
  const std::string pass = Split(std::string(segment), '#').second;
  int passes = pass.empty() ? 1 : std::stoi(pass);
  for (int i = 0; i < own.CountMovements(); ++i) {
    if (own.MovementAt(i).segment == ReadPlace(timetable, segment).first && --passes == 0) {
      return {index, i};
    }
  }
  throw std::invalid_argument(fmt::format("train {} does not use {}", train, segment));
}

void AddJunction(rail::Timetable& timetable, std::string_view text) {
  const auto [id, tracks] = Split(std::string(text), ' ');
  rail::Junction junction{.id = id};
  for (const std::string& word : Words(tracks)) {
    const auto [segment, track] = ReadPlace(timetable, word);
    junction.tracks.push_back({segment, std::max(track, 0)});
  }
  rail::Join(timetable, std::move(junction));
}

void AddDiversion(rail::Timetable& timetable, std::string_view text) {
  const std::vector<std::string> words = Words(text);
  const rail::Visit from = Locate(timetable, words.at(0), words.at(1));
  rail::Diversion diversion{
      .id = fmt::format("via-{}", words.at(4)),
      .fork = from.movement + 1,
      .legs = ReadMovements(timetable,
                            fmt::format("0:00 {}", fmt::join(words.begin() + 4, words.end(), " "))),
      .cost = ReadLength(words.at(3))};
  rail::Offer(timetable.trains[from.train], std::move(diversion),
              Locate(timetable, words[0], words[2]).movement);
}

}  // namespace

std::shared_ptr<const rail::Timetable> MakeTimetable(const TinyLine& line) {
  auto timetable = std::make_shared<rail::Timetable>();
  timetable->territory = "tiny";
  timetable->safety = {.meeting = line.meeting, .following = line.following};
  for (const std::string& word : Words(line.segments)) {
    timetable->segments.push_back(ReadSegment(word));
  }
  for (const std::string_view text : line.trains) {
    timetable->trains.push_back(ReadTrain(*timetable, text));
  }
  for (const std::string_view text : line.turnarounds) {
    const std::vector<std::string> words = Words(text);
    timetable->turnarounds.push_back({.from = IndexOf(timetable->trains, words.at(0)),
                                      .to = IndexOf(timetable->trains, words.at(1)),
                                      .least = ReadLength(words.at(2))});
  }
  for (const std::string_view text : line.connections) {
    const std::vector<std::string> words = Words(text);
    timetable->connections.push_back({.from = Locate(*timetable, words.at(0), words.at(2)),
                                      .to = Locate(*timetable, words.at(1), words.at(2)),
                                      .transfer = ReadLength(words.at(3)),
                                      .longest_wait = ReadLength(words.at(4))});
  }
  for (const std::string_view text : line.junctions) AddJunction(*timetable, text);
  for (const std::string_view text : line.diversions) AddDiversion(*timetable, text);
  return timetable;
}

rail::ScheduledTrain MakeRun(const rail::Timetable& timetable, std::string_view run) {
  const std::vector<rail::Movement> movements = ReadMovements(timetable, run);
  rail::ScheduledTrain scheduled{.times = {movements.front().start}, .tracks = {}};
  for (const rail::Movement& movement : movements) {
    scheduled.times.push_back(movement.end);
    scheduled.tracks.push_back(movement.track);
  }
  return scheduled;
}

rail::Seconds At(std::string_view clock_time) {
  const auto time = rail::ParseClockTime(clock_time);
  if (!time) throw std::invalid_argument(fmt::format("\"{}\" is not a clock time", clock_time));
  return *time;
}

rail::Event Delay(const rail::Timetable& timetable, std::string_view train,
                  std::string_view segment, rail::Seconds duration) {
  const rail::Visit visit = Locate(timetable, train, segment);
  return {.kind = rail::Disturbance{visit.train, visit.movement, duration, 0}};
}

rail::Event Stall(const rail::Timetable& timetable, std::string_view train,
                  std::string_view segment, std::string_view until) {
  const rail::Visit visit = Locate(timetable, train, segment);
  return {.kind = rail::Disturbance{visit.train, visit.movement, 0, At(until)}};
}

rail::Event Entered(const rail::Timetable& timetable, std::string_view train,
                    std::string_view segment, std::string_view clock_time) {
  return {.time = At(clock_time),
          .kind = rail::Position{.visit = Locate(timetable, train, segment),
                                 .track = ReadPlace(timetable, segment).second}};
}

rail::Event Left(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view clock_time) {
  rail::Event event = Entered(timetable, train, segment, clock_time);
  std::get<rail::Position>(event.kind).left = true;
  return event;
}

rail::Event Close(const rail::Timetable& timetable, std::string_view segment, std::string_view from,
                  std::string_view until) {
  const auto [index, track] = ReadPlace(timetable, segment);
  return {.kind = rail::Closure{index, track, At(from), At(until)}};
}

rail::Event Slow(const rail::Timetable& timetable, std::string_view segment, std::string_view from,
                 std::string_view until, rail::Seconds extra) {
  return {.kind = rail::SpeedRestriction{IndexOf(timetable.segments, segment), At(from), At(until),
                                         extra}};
}

rail::Event Cancel(const rail::Timetable& timetable, std::string_view train,
                   std::string_view last_segment) {
  const int movements =
      last_segment.empty() ? 0 : Locate(timetable, train, last_segment).movement + 1;
  return {.kind = rail::Cancellation{IndexOf(timetable.trains, train), movements}};
}

rail::Event Extra(const rail::Timetable& timetable, std::string_view train) {
  rail::ExtraTrain extra{ReadTrain(timetable, train)};
  extra.train.extra = true;
  return {.kind = std::move(extra)};
}

rail::Event Hold(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view until) {
  return {.kind = rail::Hold{Locate(timetable, train, segment), At(until)}};
}

rail::Event PinOrder(const rail::Timetable& timetable, std::string_view first,
                     std::string_view second, std::string_view segment) {
  return {.kind = rail::OrderPin{Locate(timetable, first, segment),
                                 Locate(timetable, second, segment)}};
}

rail::Event PinMeet(const rail::Timetable& timetable, std::string_view one, std::string_view other,
                    std::string_view segment) {
  return {.kind =
              rail::MeetPin{Locate(timetable, one, segment), Locate(timetable, other, segment)}};
}

rail::Event PinTrack(const rail::Timetable& timetable, std::string_view train,
                     std::string_view segment) {
  return {.kind = rail::TrackPin{Locate(timetable, train, segment),
                                 ReadPlace(timetable, segment).second}};
}

rail::Event Observed(std::string_view clock_time, rail::Event event) {
  event.time = At(clock_time);
  return event;
}

rail::Event Named(std::string_view id, rail::Event event) {
  event.id = id;
  return event;
}

rail::Event Revising(std::string_view id, rail::Event event) {
  event.replaces = id;
  return event;
}

rail::Event Withdraw(std::string_view id) { return Revising(id, {.kind = rail::Withdrawal{}}); }

}  // namespace meetpass::test
