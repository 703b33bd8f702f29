#include "tests/client/import/fuzz/readers.h"

#include <algorithm>
#include <cstdint>

#include "client/import/gtfs/reader.h"
#include "client/import/sheet/reader.h"
#include "client/import/tables/workbook.h"
#include "solver/rail/input_error.h"
#include "tests/client/import/source/drafts.h"

namespace meetpass::test {
namespace {

namespace gtfs = importing::gtfs;
namespace sheet = importing::sheet;

// Unpacked, since a fuzzer cannot get past a zip's checksums.
tables::Archive ToArchive(std::string_view input) {
  tables::Archive archive;
  for (size_t start = input.find('\f'); start < input.size();) {
    const size_t end = std::min(input.find('\f', start + 1), input.size());
    const std::string_view file = input.substr(start + 1, end - start - 1);
    const std::string name(file.substr(0, file.find('\n')));
    const std::string_view bytes = file.substr(std::min(name.size() + 1, file.size()));
    archive.push_back({name, name, bytes.size(), [bytes] { return tables::BytesOf(bytes); }});
    start = end;
  }
  return archive;
}

importing::Draft Read(std::string_view input) {
  if (input.starts_with('g')) {
    gtfs::Feed feed("feed", ToArchive(input), "");
    const absl::CivilDay date(2026, 5, 13);
    gtfs::ListRoutes(feed, date);
    return gtfs::ReadDraft(feed, {date, {"r"}});
  }
  if (input.starts_with('x')) {
    return sheet::ReadDraft(tables::ReadWorkbook("book", ToArchive(input)), {});
  }
  tables::Reading reading;
  const std::string_view bytes = input.substr(input.empty() ? 0 : 1);
  return sheet::ReadDraft(tables::ParseSheets("sheet", bytes, sheet::ScoreRow, reading), {});
}

}  // namespace

std::string ReadAnything(std::string_view input) {
  try {
    return Show(Read(input));
  } catch (const rail::InputError& error) {
    return error.what();
  }
}

}  // namespace meetpass::test

// libFuzzer's way in.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  meetpass::test::ReadAnything({reinterpret_cast<const char*>(data), size});
  return 0;
}
