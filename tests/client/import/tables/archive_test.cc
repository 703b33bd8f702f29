#include "client/import/tables/archive.h"

#include <gmock/gmock.h>

#include <cstring>
#include <filesystem>

#include "client/import/tables/row.h"
#include "tests/client/import/tables/zips.h"
#include "tests/proto/refusal.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::tables {
namespace {

using testing::HasSubstr;

test::Files Contents(const Archive& archive) {
  test::Files files;
  for (const ArchivedFile& file : archive) {
    std::string& bytes = files[file.name] = std::string(4096, 0);
    bytes.resize(file.open()(bytes));
  }
  return files;
}

// A zip of one file of 2,000 bytes, which says that it has `size`.
std::string ZipDeclaring(std::uint32_t size) {
  constexpr size_t kSizeInDirectoryEntry = 24;
  std::string zip = test::Zip({{"a.txt", std::string(2000, 'x')}});
  std::memcpy(&zip[zip.find("PK\1\2") + kSizeInDirectoryEntry], &size, sizeof size);
  return zip;
}

std::string ZipFault(const std::string& zip) {
  return Refusal([&] { Contents(OpenZip("f.zip", zip)); });
}

TEST(Archive, IsTheSameAsAZipOrAFolderAndHasNoMetadata) {
  const test::Files files = {{"feed/a.txt", "one"},
                             {"feed/._a.txt", "x"},
                             {"__MACOSX/feed/a.txt", "x"},
                             {".DS_Store", "x"}};
  const test::ScratchFolder folder;
  for (const auto& [name, bytes] : files) {
    std::filesystem::create_directories((folder.path() / name).parent_path());
    folder.Write(name, bytes);
  }
  const test::Files expected = {{"feed/a.txt", "one"}};
  EXPECT_EQ(Contents(OpenArchive(folder.path())), expected);
  EXPECT_EQ(Contents(OpenArchive(folder.Write("f.zip", test::Zip(files)))), expected);
}

TEST(Archive, IsRefusedIfAbsentCutShortOrDamaged) {
  EXPECT_EQ(Refusal([] { OpenArchive("absent.zip"); }),
            "cannot read absent.zip: No such file or directory");
  std::string zip = test::Zip({{"a.txt", "abc"}});
  EXPECT_EQ(ZipFault(zip.substr(0, zip.size() / 2)),
            "cannot read f.zip: it is not a zip file, or only the start of one");
  zip[zip.find("a.txt") + 6] ^= 1;
  EXPECT_THAT(ZipFault(zip), HasSubstr("f.zip/a.txt: the zip is damaged"));
}

TEST(Archive, RefusesABombBeforeUnpackingIt) {
  EXPECT_THAT(ZipFault(ZipDeclaring(1 << 30)),
              HasSubstr("unpacks to 1024 MiB, more than the limit"));
  EXPECT_THAT(ZipFault(ZipDeclaring(1000)), HasSubstr("the zip is damaged"));
}

TEST(Archive, RefusesAFilePastTheLimitBeforeReadingIt) {
  const test::ScratchFolder folder;
  std::filesystem::resize_file(folder.Write("a.txt", ""), kMaxUnpackedBytes + 1);
  EXPECT_THAT(Refusal([&] { Contents(OpenArchive(folder.path())); }),
              HasSubstr("a.txt: it holds 8192 MiB; the limit is 8 GiB"));
}

}  // namespace
}  // namespace meetpass::tables
