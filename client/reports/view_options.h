#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace meetpass::client {

// How many instructions, and how many late trains, are listed unless all are asked for.
inline constexpr size_t kMostRows = 12;
inline constexpr const char* kAllHelp =
    "List every instruction and every late train, ended ones too";

struct ViewOptions {
  // Where the schedule comes from, which decides what the user is told to do next.
  enum class Source : std::uint8_t {
    kServer,      // It is the current one.
    kFiles,       // There is no server.
    kNotCurrent,  // It is an earlier one, or just tried.
  };

  Source source = Source::kServer;
  bool all = false;
  std::vector<std::string> server = {};  // The options by which the user named the server.

  // What lists the rows that were left out.
  const char* way_to_all() const {
    return source == Source::kServer ? "`meetpass show --all`" : "--all";
  }
};

}  // namespace meetpass::client
