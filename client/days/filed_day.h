#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/files/input_files.h"
#include "solver/messages/words.h"
#include "solver/rail/schedule.h"
#include "solver/rail/settings.h"
#include "solver/rail/situation.h"
#include "solver/rescheduler.h"

// A day that is read from files and solved once, with no server. Faults throw rail::InputError.
namespace meetpass::client {

struct FiledDay {
  rail::Settings settings;
  TimetableFile file;
  rail::Situation situation;  // As all the events leave it.
  std::vector<FiledEvent> events;
};

FiledDay ReadDay(const std::string& timetable, const std::optional<std::string>& events,
                 const messages::SettingsWords& settings);

void ApplyEvents(const FiledDay& day, Rescheduler& rescheduler);

// Shows progress on a terminal, and takes the best schedule so far on Ctrl-C. Zero threads are one
// for each core.
rail::Schedule SolveDay(const FiledDay& day, int threads);

}  // namespace meetpass::client
