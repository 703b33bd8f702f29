#include "tests/support/tiny_line.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

#include "solver/rail/clock_time.h"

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

rail::Segment ReadSegment(const std::string& word) {
  auto [id, tracks] = Split(word, ':');
  if (tracks.empty()) tracks.push_back('-');
  if (std::isdigit(tracks[0]) != 0) tracks = std::string(std::stoul(tracks), '-');
  rail::Segment segment;
  segment.id = id;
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
    const auto [id, track] = Split(words[i], '/');
    rail::Movement movement{.segment = IndexOf(timetable.segments, id), .start = time};
    const auto& tracks = timetable.segments[movement.segment].tracks;
    if (tracks.size() == 1) movement.track = 0;
    if (!track.empty()) movement.track = IndexOf(tracks, track);
    time += std::stoi(words[i + 1]) * (words[i + 1].back() == 's' ? 1 : rail::kMinute);
    movement.end = time;
    movements.push_back(movement);
  }
  return movements;
}

rail::Disturbance Locate(const rail::Timetable& timetable, std::string_view train,
                         std::string_view segment) {
  const rail::TrainIndex index = IndexOf(timetable.trains, train);
  const auto& movements = timetable.trains[index].movements;
  const auto found =
      std::ranges::find(movements, IndexOf(timetable.segments, segment), &rail::Movement::segment);
  if (found == movements.end()) {
    throw std::invalid_argument(fmt::format("train {} does not use {}", train, segment));
  }
  return {.train = index, .movement = static_cast<int>(found - movements.begin())};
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
    const auto [number, run] = Split(std::string(text), ' ');
    timetable->trains.push_back(
        {.id = number,
         .direction = std::stoi(number) % 2 == 0 ? rail::Direction::kEven : rail::Direction::kOdd,
         .movements = ReadMovements(*timetable, run)});
  }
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
  rail::Disturbance disturbance = Locate(timetable, train, segment);
  disturbance.duration = duration;
  return {.time = {}, .kind = disturbance};
}

rail::Event Hold(const rail::Timetable& timetable, std::string_view train, std::string_view segment,
                 std::string_view until) {
  rail::Disturbance disturbance = Locate(timetable, train, segment);
  disturbance.until = At(until);
  return {.time = {}, .kind = disturbance};
}

rail::Event Observed(std::string_view clock_time, rail::Event event) {
  event.time = At(clock_time);
  return event;
}

}  // namespace meetpass::test
