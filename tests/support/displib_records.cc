#include "tests/support/displib_records.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <fstream>
#include <stdexcept>

#include "tests/support/shared_folder.h"

namespace meetpass::test {

std::vector<DisplibRecord> DisplibRecords() {
  const std::filesystem::path folder = SharedFolder() / "displib";
  std::ifstream file(folder / "records.csv");
  std::vector<DisplibRecord> records;
  std::string line;
  std::getline(file, line);  // The header.
  while (file >> line) {
    const std::vector<std::string> cells = absl::StrSplit(line, ',');
    DisplibRecord record{.name = cells[0], .path = folder / (cells[0] + ".json")};
    if (cells.size() != 4 || !absl::SimpleAtoi(cells[1], &record.competition_2025) ||
        !absl::SimpleAtoi(cells[2], &record.record) ||
        !absl::SimpleAtob(cells[3], &record.is_optimal)) {
      throw std::runtime_error("records.csv: \"" + line +
                               "\" is not instance,competition_2025,record,record_is_optimal");
    }
    records.push_back(record);
  }
  return records;
}

}  // namespace meetpass::test
