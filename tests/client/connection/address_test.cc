#include "client/connection/address.h"

#include <gtest/gtest.h>

#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

TEST(Address, KnowsLoopback) {
  for (const char* text : {"127.0.0.1:1", "127.8.9.1:65535", "LocalHost:50051", "[::1]:50051",
                           "0.0.0.0:50051", "unix:meetpass.sock"}) {
    EXPECT_TRUE(Address(text).is_loopback()) << text;
  }
  for (const char* text : {"192.0.2.1:50051", "127.example:50051", "[2001:db8::1]:50051"}) {
    EXPECT_FALSE(Address(text).is_loopback()) << text;
  }
}

TEST(Address, NeedsAHostAndAPort) {
  for (const char* text :
       {"", "localhost", "50051", ":50051", "localhost:", "localhost:0", "localhost:65536",
        "localhost:80x", "http://localhost:1", "::1", "unix:"}) {
    EXPECT_THROW(Address{text}, rail::InputError) << text;
  }
}

}  // namespace
}  // namespace meetpass::client
