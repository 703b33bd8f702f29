#pragma once

#include <cstdint>
#include <string>

#include "server/territory/publication.h"
#include "solver/rail/event.h"
#include "solver/rail/settings.h"

// What the log says of a territory's life. Each line begins with the territory's id.
namespace meetpass::server {

void LogDay(const Publication& first);
// With the warnings and alerts that the revision before did not have.
void LogRevision(const Publication& publication, const v1::Schedule& before);
void LogEvent(const rail::Timetable& timetable, std::uint64_t sequence, const rail::Event& event,
              const std::string& sent_by);
void LogSettings(const std::string& territory, const rail::Settings& settings);

}  // namespace meetpass::server
