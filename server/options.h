#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "server/access/access_options.h"
#include "server/rpc/address.h"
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
  std::string log_level = "info";
};

// Reads the command line and the file named by --config. Returns nothing if it has printed the help
// or the version instead. Throws rail::InputError.
std::optional<Options> ParseOptions(int argc, const char* const* argv);

}  // namespace meetpass::server
