#include "client/import/gtfs/feed.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "client/import/tables/csv.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing::gtfs {
namespace {

using rail::InputError;
using Files = std::map<std::string, tables::ArchivedFile>;

// No header fits in fewer bytes; a byte-order mark and a line end do.
constexpr size_t kLeastBytes = 9;

// The files of the outermost folder that has stop times.
Files ChooseFolder(const std::string& name, const tables::Archive& archive) {
  std::map<std::string, Files> folders;
  std::vector<std::string_view> zips;
  for (const tables::ArchivedFile& file : archive) {
    const std::filesystem::path path = std::filesystem::path(file.name).lexically_normal();
    const std::string extension = absl::AsciiStrToLower(path.extension().native());
    if (extension == ".zip") zips.emplace_back(file.name);
    if ((extension != ".txt" && extension != ".csv") || file.size < kLeastBytes) continue;
    const auto [other, added] =
        folders[path.parent_path()].emplace(absl::AsciiStrToLower(path.stem().native()), file);
    if (!added) {
      throw InputError(fmt::format("{} has both {} and {}; remove one", name,
                                   text::Quote(other->second.name), text::Quote(file.name)));
    }
  }
  std::map<std::ptrdiff_t, std::vector<std::string_view>> feeds_by_depth;
  for (const auto& [folder, files] : folders) {
    if (!files.contains("stop_times") && !files.contains("trips")) continue;
    feeds_by_depth[folder.empty() ? -1 : std::ranges::count(folder, '/')].emplace_back(folder);
  }
  if (feeds_by_depth.empty() && !zips.empty()) {
    throw InputError(fmt::format("{} is no GTFS feed, but holds {}; give one of those", name,
                                 text::QuoteAll(zips)));
  }
  if (feeds_by_depth.empty()) throw InputError(name + " is no GTFS feed: it has no stop_times.txt");
  const std::vector<std::string_view>& feeds = feeds_by_depth.begin()->second;
  if (feeds.size() > 1) {
    throw InputError(fmt::format("{} holds several feeds, in {}; give one of those folders", name,
                                 text::QuoteAll(feeds)));
  }
  return folders[std::string(feeds.front())];
}

}  // namespace

Feed::Feed(std::string name, const tables::Archive& archive, std::string code_page)
    : name_(std::move(name)),
      files_(ChooseFolder(name_, archive)),
      reading_{.code_page = std::move(code_page)} {
  for (const char* const file : {"routes", "trips", "stop_times", "stops"}) {
    if (!Has(file)) throw InputError(fmt::format("{}: {}.txt is missing or empty", name_, file));
    files_.at(file).open();  // So that a file past the limits is refused before any is read.
  }
  if (!Has("calendar") && !Has("calendar_dates")) {
    throw InputError(name_ + " has neither calendar.txt nor calendar_dates.txt");
  }
}

tables::Table Feed::Open(const std::string& file, std::vector<tables::Column> columns) {
  const tables::ArchivedFile& source = files_.at(file);
  tables::NextRow rows = tables::ReadCsv(
      source.shown_name, source.open(),
      [&](const tables::Row& row) { return tables::CountHeadings(row, columns); }, reading_);
  return {{.file = source.shown_name}, std::move(rows), std::move(columns)};
}

}  // namespace meetpass::importing::gtfs
