#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace meetpass::test {

// A real problem, and the best costs that have been published for it.
struct DisplibRecord {
  std::string name;
  std::filesystem::path path;
  std::int64_t competition_2025 = 0;
  std::int64_t record = 0;
  bool is_optimal = false;
};

// From displib/records.csv in the shared folder. None if that is absent.
std::vector<DisplibRecord> DisplibRecords();

}  // namespace meetpass::test
