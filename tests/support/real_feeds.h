#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tests/support/shared_folder.h"

namespace meetpass::test {

// A line in a real GTFS feed, which may be absent.
struct FeedLine {
  std::string name;
  std::string file;
  std::string date;
  std::vector<std::string> routes;
  int trains = 0;

  std::filesystem::path path() const { return SharedFolder() / "gtfs" / file; }

  std::vector<std::string> ImportTo(const std::string& timetable) const {
    std::vector<std::string> arguments = {"import", "gtfs", path(),   "--date",
                                          date,     "-o",   timetable};
    for (const std::string& route : routes) arguments.insert(arguments.end(), {"--route", route});
    return arguments;
  }
};

inline std::vector<FeedLine> FeedLines() {
  return {{"Lecco", "trenord-2026.zip", "2026-05-13", {"S7"}, 40},
          {"Edolo", "trenord-2026.zip", "2026-05-13", {"R3", "RE_3", "S31"}, 67},
          {"Mezzana", "trentino-2017.zip", "2017-10-11", {"352"}, 46},
          {"Sardinia", "sardegna-2025.zip", "2025-03-12", {"10083"}, 173}};
}

}  // namespace meetpass::test
