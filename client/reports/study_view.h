#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "solver/rail/schedule.h"

namespace meetpass::client {

// One solve of a study.
struct Trial {
  rail::Seconds size = 0;
  std::optional<rail::Seconds> horizon;
  std::int64_t movements = 0;  // Those that are neither over nor beyond the horizon.
  rail::Summary summary;
};

std::string FormatStudy(std::span<const Trial> trials);
// Durations are in seconds. No cell holds users' text.
std::string FormatStudyAsCsv(std::span<const Trial> trials);

}  // namespace meetpass::client
