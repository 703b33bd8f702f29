#include "client/connection/connection.h"

#include <gmock/gmock.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "client/connection/server_error.h"
#include "tests/support/example_line.h"
#include "tests/support/server_process.h"

namespace {

std::atomic<int> connects_to_spoil = 0;

}  // namespace

// Stands in for the C library's, to leave in errno what a failed look into /sys does.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int connect(int socket, const sockaddr* address, socklen_t length) {
  int type = 0;
  socklen_t size = sizeof(type);
  getsockopt(socket, SOL_SOCKET, SO_TYPE, &type, &size);
  const auto result = static_cast<int>(syscall(SYS_connect, socket, address, length));
  if (type == SOCK_STREAM && connects_to_spoil > 0) {
    --connects_to_spoil;
    errno = ENOENT;
  }
  return result;
}

namespace meetpass::test {
namespace {

class Connecting : public testing::Test {
 protected:
  void TearDown() override { connects_to_spoil = 0; }

  int Territories() const {
    client::Connection connection{client::Address(server_.address())};
    return connection.Call(v1::ListTerritoriesRequest()).territories_size();
  }

  ServerProcess server_{{"--timetable", kExampleLine}};
};

TEST_F(Connecting, OutlastsAttemptsThatFailWithinGrpc) {
  connects_to_spoil = 2;
  EXPECT_EQ(Territories(), 1);
  EXPECT_EQ(connects_to_spoil, 0);
}

TEST_F(Connecting, GivesUpAfterThreeAttempts) {
  connects_to_spoil = 4;
  EXPECT_THAT([&] { Territories(); },
              testing::ThrowsMessage<client::ServerError>(testing::HasSubstr("no server answers")));
  EXPECT_EQ(connects_to_spoil, 1);
}

}  // namespace
}  // namespace meetpass::test
