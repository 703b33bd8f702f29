#include "solver/messages/read_file.h"

#include <gmock/gmock.h>

#include "tests/solver/messages/refusal.h"

namespace meetpass::messages {
namespace {

using testing::EndsWith;

constexpr const char* kExample = MEETPASS_SOURCE_DIR "/examples/fse-line-1.json";

TEST(ReadFile, ReadsAFileUpToExactlyTheLimit) {
  const size_t size = std::filesystem::file_size(kExample);
  EXPECT_EQ(ReadFile(kExample, size).size(), size);
  EXPECT_THROW(ReadFile(kExample, size - 1), rail::InputError);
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
}  // namespace meetpass::messages
