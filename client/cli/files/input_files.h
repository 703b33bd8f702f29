#pragma once

#include <memory>
#include <string>
#include <vector>

#include "client/displib/format.h"
#include "meetpass/v1/event.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/event.h"
#include "solver/rail/situation.h"
#include "solver/rail/timetable.h"

// Reads and validates the files that commands are given. The path "-" means standard input. Faults
// throw rail::InputError with the file's name.
namespace meetpass::client {

struct TimetableFile {
  v1::Timetable message;
  std::shared_ptr<const rail::Timetable> timetable;
};

TimetableFile ReadTimetableFile(const std::string& path);

struct ExaminedTimetable {
  std::string name;                 // Of the file.
  std::vector<std::string> faults;  // All, unless one is such that nothing can be read past it.
  std::int64_t trains = 0;          // In the file.
  rail::Timetable usable;           // What the faults leave of it.
};

// Throws only if the file cannot be read at all.
ExaminedTimetable ExamineTimetableFile(const std::string& path);

// One Train. Its names are for the caller to look up.
v1::Train ReadTrainFile(const std::string& path);

// Likewise.
std::vector<v1::Event> ReadEventMessages(const std::string& path);

displib::Problem ReadDisplibFile(const std::string& path);

struct FiledEvent {
  rail::Event event;
  std::string place;  // For an error: "late.jsonl: event number 2".
};

// The events in order, each of which it applies to `situation`. As on the server, an id that comes
// again counts once, and is refused if its content differs.
std::vector<FiledEvent> ReadEventsFile(const std::string& path, rail::Situation& situation);

}  // namespace meetpass::client
