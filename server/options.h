#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "server/access/access_options.h"
#include "server/rpc/address.h"
#include "server/territory/limits.h"
#include "solver/rail/settings.h"

namespace meetpass::server {

struct Options {
  Address listen;
  AccessOptions access;
  std::vector<std::string> timetables;
  bool replace = false;
  std::optional<std::filesystem::path> data_dir;
  int threads = 0;
  bool wall_clock = false;
  rail::Settings settings;  // What a new territory starts with.
  Limits limits;
  std::optional<Address> metrics;
  std::string log_level = "info";
  bool json_logs = false;
  std::optional<std::filesystem::path> restore;  // A backup to restore, in place of serving.
  std::vector<std::string> unknown_variables;
};

// Reads the command line, the environment and the file named by --config. Returns nothing if it has
// printed the help or the version instead. Throws rail::InputError.
std::optional<Options> ParseOptions(int argc, const char* const* argv);

}  // namespace meetpass::server
