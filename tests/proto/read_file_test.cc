#include "proto/text/read_file.h"

#include <gmock/gmock.h>

#include "tests/proto/refusal.h"
#include "tests/support/example_line.h"

namespace meetpass::text {
namespace {

using testing::EndsWith;

TEST(ReadFile, ReadsAFileUpToExactlyTheLimit) {
  const size_t size = std::filesystem::file_size(test::kExampleLine);
  EXPECT_EQ(ReadFile(test::kExampleLine, size).size(), size);
  EXPECT_THROW(ReadFile(test::kExampleLine, size - 1), rail::InputError);
}

TEST(ReadFile, StopsAtTheLimitOnAStreamWithNoEnd) {
  EXPECT_EQ(Refusal([] { ReadFile("/dev/zero", 1 << 20); }),
            "cannot read /dev/zero: it is larger than the limit of 1 MiB");
}

TEST(ReadFile, NamesThePathAndTheCause) {
  EXPECT_EQ(Refusal([] { ReadFile("no/such.json"); }),
            "cannot read no/such.json: No such file or directory");
  EXPECT_THAT(Refusal([] { ReadFile(MEETPASS_SOURCE_DIR); }), EndsWith("Is a directory"));
}

}  // namespace
}  // namespace meetpass::text
