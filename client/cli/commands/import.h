#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/arguments/command.h"
#include "client/import/draft.h"
#include "client/import/railway/conversion.h"

namespace meetpass::client {

// What shapes a timetable besides its trains. `meetpass backtest` takes these too.
struct RailwayOptions {
  std::optional<std::string> line;
  std::optional<std::string> slack;
  std::optional<std::string> least_dwell;
  std::optional<std::string> reordering_threshold;
  std::optional<std::string> encoding;

  void AddTo(Command& command);
  importing::ConversionOptions Parse() const;
};

// What every source of `meetpass import` takes.
struct ImportOptions : RailwayOptions {
  // The command of each declares these two itself.
  std::string source;
  std::optional<std::string> time_zone;

  std::optional<std::string> output;
  std::optional<std::string> write_line;
  std::optional<std::string> territory;
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::vector<std::string> history;
  std::vector<std::string> freight;

  void AddTo(Command& command);
};

// Checks the options, and only then calls `read`. Infers the railway or reads it, writes the files,
// and says what was inferred and what conflicts.
void Import(const ImportOptions& options, const std::function<importing::Draft()>& read);

void AddImportGtfs(Command& import_command);
void AddImportCsv(Command& import_command);

}  // namespace meetpass::client
