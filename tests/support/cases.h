#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "meetpass/v1/event.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/settings.h"
#include "solver/rail/timetable.h"

// Whole days, and disturbances on them whose optima come from another exact solver.
namespace meetpass::test {

struct Case {
  std::string name;
  rail::Objective objective = rail::Objective::kTotalDelay;
  std::vector<v1::Event> events;
  std::optional<std::int64_t> optimum;
  rail::Seconds total_delay = 0;  // The least at the optimum.
};

struct Line {
  std::filesystem::path path;
  v1::Timetable message;
  std::shared_ptr<const rail::Timetable> timetable;
  std::vector<Case> cases;
};

Line PapersLine();

// These are other people's data, which the project may not redistribute. They are looked for in
// $MEETPASS_SHARED, by default ../shared.
std::optional<Line> ItalianLine();
std::optional<Line> ItalianLineAsPublished();

}  // namespace meetpass::test
