#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/tables/row.h"

namespace meetpass::tables {

struct ArchivedFile {
  std::string name;        // Within the archive, with "/" after each folder.
  std::string shown_name;  // For errors: "feed.zip/stops.txt".
  std::uint64_t size = 0;  // Unpacked.
  // Reads from the start. Refuses a file that is damaged or past the limits.
  std::function<NextBytes()> open;
};

// The files of a zip or a folder, without hidden ones and a Mac's metadata.
using Archive = std::vector<ArchivedFile>;

// A zip, or a folder with the folders two levels below it.
Archive OpenArchive(const std::string& path);

bool IsZip(std::string_view bytes);
// The bytes must outlast the result and all that is opened from it.
Archive OpenZip(const std::string& name, std::string_view bytes);

}  // namespace meetpass::tables
