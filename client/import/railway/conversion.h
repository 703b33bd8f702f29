#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/paces.h"
#include "meetpass/v1/timetable.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::importing {

struct ConversionOptions {
  // Stations by id, name or part of a name. Only the line between them is kept.
  std::optional<std::pair<std::string, std::string>> stretch;
  std::optional<std::string> line_file;
  std::string code_page;  // The line file's, as for tables::Reading.
  StatedPace pace;
  rail::Seconds reordering_threshold = 3 * rail::kMinute;
  History history;
};

struct Conversion {
  Inference inference;
  StatedPace stated;
  Paces::Count runs;
  Paces::Count stops;
  v1::Timetable message;
  rail::Timetable timetable;  // The same, which is thus well formed. It may have conflicts.
  std::vector<std::string> notes;
};

// From a draft to a timetable. Throws rail::InputError.
Conversion Convert(Draft draft, const ConversionOptions& options);

}  // namespace meetpass::importing
