#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/import/tables/archive.h"
#include "client/import/tables/table.h"

// GTFS feeds. Faults throw rail::InputError with the file and the line.
namespace meetpass::importing::gtfs {

// A feed's files, wherever they lie in a zip or a folder.
class Feed {
 public:
  // Refuses an archive that holds no feed, or several. `code_page` is as in tables::Reading.
  Feed(std::string name, const tables::Archive& archive, std::string code_page);
  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;

  const std::string& name() const { return name_; }

  // Files go by their names without ".txt". One that is all but empty counts as absent.
  bool Has(const std::string& file) const { return files_.contains(file); }
  // The table must not outlast the feed.
  tables::Table Open(const std::string& file, std::vector<tables::Column> columns);

  // For people, from all that has been read.
  std::vector<std::string>& notes() { return reading_.notes; }

 private:
  std::string name_;
  std::map<std::string, tables::ArchivedFile> files_;
  tables::Reading reading_;
};

}  // namespace meetpass::importing::gtfs
