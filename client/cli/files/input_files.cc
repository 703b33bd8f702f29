#include "client/cli/files/input_files.h"

#include <fmt/format.h>

#include <unordered_map>

#include "client/displib/reader.h"
#include "proto/text/json.h"
#include "proto/text/read_file.h"
#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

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

std::string NameOf(const std::string& path) { return path == "-" ? "standard input" : path; }

auto ParseFile(const std::string& path, const auto& parse) {
  const std::string bytes = text::ReadFile(path == "-" ? "/dev/stdin" : path);
  return At(NameOf(path), [&] { return parse(bytes); });
}

}  // namespace

TimetableFile ReadTimetableFile(const std::string& path) {
  return ParseFile(path, [](std::string_view bytes) {
    TimetableFile file;
    text::ParseJson(bytes, file.message);
    file.timetable =
        std::make_shared<const rail::Timetable>(translation::ToTimetable(file.message));
    return file;
  });
}

ExaminedTimetable ExamineTimetableFile(const std::string& path) {
  return ParseFile(path, [&](std::string_view bytes) {
    ExaminedTimetable file{.name = NameOf(path)};
    text::Faults faults(text::Faults::Mode::kListAll);
    v1::Timetable message;
    if (faults.Check([&] { text::ParseJson(bytes, message, faults); }))
      file.usable = translation::ToTimetable(message, faults);
    file.trains = message.trains_size();
    file.faults = faults.list();
    return file;
  });
}

v1::Train ReadTrainFile(const std::string& path) {
  return ParseFile(path, [](std::string_view bytes) {
    v1::Train train;
    text::ParseJson(bytes, train);
    return train;
  });
}

std::vector<v1::Event> ReadEventMessages(const std::string& path) {
  return ParseFile(path, text::ParseEvents);
}

displib::Problem ReadDisplibFile(const std::string& path) {
  return ParseFile(path, displib::ReadProblem);
}

std::vector<FiledEvent> ReadEventsFile(const std::string& path, rail::Situation& situation) {
  struct First {
    const v1::Event* message;
    size_t index;
  };
  const std::vector<v1::Event> listed = ReadEventMessages(path);
  std::vector<FiledEvent> events;
  std::unordered_map<std::string_view, First> firsts;
  int number = 0;
  for (const v1::Event& message : listed) {
    const auto first = firsts.find(message.id());
    const bool repeats = first != firsts.end();
    const std::string place = fmt::format("{}: event number {}", NameOf(path), ++number);
    // Before it is looked up, since an extra train that it names may have been revised since.
    if (repeats && first->second.message->SerializeAsString() == message.SerializeAsString()) {
      continue;
    }
    // The translation's errors name an event that has an id.
    const rail::Event event = At(message.id().empty() ? place : NameOf(path), [&] {
      return translation::ToEvent(message, *situation.timetable());
    });
    if (repeats && events[first->second.index].event == event) continue;
    if (repeats) {
      throw InputError(fmt::format(
          R"({}: id "{}" belongs to an earlier event with other content; give this one its own, )"
          R"(and "replaces" if it is a revision)",
          place, message.id()));
    }
    At(place, [&] { situation.Apply(event); });
    if (!message.id().empty()) firsts.emplace(message.id(), First{&message, events.size()});
    events.push_back({event, place});
  }
  return events;
}

}  // namespace meetpass::client
