#include "client/files/input_files.h"

#include <fmt/format.h>

#include <unordered_map>

#include "solver/messages/event.h"
#include "solver/messages/json.h"
#include "solver/messages/read_file.h"
#include "solver/messages/timetable.h"
#include "solver/rail/input_error.h"
#include "solver/rail/situation.h"

namespace meetpass::client {
namespace {

using rail::InputError;

// Returns what `read` does, and puts `place` before the message of its InputError.
auto At(const std::string& place, const auto& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()), error.kind());
  }
}

auto ParseFile(const std::string& path, const auto& parse) {
  const std::string bytes = messages::ReadFile(path == "-" ? "/dev/stdin" : path);
  return At(path == "-" ? "standard input" : path, [&] { return parse(bytes); });
}

std::vector<rail::Event> ToEvents(const std::vector<v1::Event>& listed,
                                  const std::shared_ptr<const rail::Timetable>& timetable) {
  std::vector<rail::Event> events;
  std::unordered_map<std::string_view, size_t> index_by_id;
  rail::Situation situation(timetable);
  int number = 0;
  for (const v1::Event& message : listed) {
    const std::string place = fmt::format("event number {}", ++number);
    const auto translate = [&] { return messages::ToEvent(message, *timetable); };
    const rail::Event event = message.id().empty() ? At(place, translate) : translate();
    if (!message.id().empty()) {
      const auto [first, added] = index_by_id.emplace(message.id(), events.size());
      if (!added && events[first->second] == event) continue;
      if (!added) {
        throw InputError(fmt::format(
            "{}: id \"{}\" belongs to an earlier event with other content; give this one its own",
            place, message.id()));
      }
    }
    At(place, [&] { situation.Apply(event); });
    events.push_back(event);
  }
  return events;
}

}  // namespace

TimetableFile ReadTimetableFile(const std::string& path) {
  return ParseFile(path, [](std::string_view bytes) {
    TimetableFile file;
    messages::ParseJson(bytes, file.message);
    file.timetable = std::make_shared<const rail::Timetable>(messages::ToTimetable(file.message));
    return file;
  });
}

std::vector<rail::Event> ReadEventsFile(const std::string& path,
                                        const std::shared_ptr<const rail::Timetable>& timetable) {
  return ParseFile(path, [&](std::string_view bytes) {
    return ToEvents(messages::ParseEvents(bytes), timetable);
  });
}

}  // namespace meetpass::client
