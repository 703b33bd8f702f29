#include <gmock/gmock.h>

#include "proto/credentials/tokens.h"
#include "solver/rail/input_error.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {
namespace {

using testing::HasSubstr;

// The SHA-256 of "abc", from FIPS 180.
constexpr const char* kHash =
    "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

credentials::TokenFile Read(const std::string& text) {
  return credentials::ReadTokenFile(ScratchFolder().Write("tokens", text));
}

TEST(ATokenFile, IsReadAsPeopleTypeIt) {
  const auto accounts =
      Read("\xEF\xBB\xBF# staff\r\n\r\nanna\t" + std::string(kHash) +
           " Dispatcher:north, viewer:*  # nights\r\n\"CTC 1\";CERTIFICATE;feed:a:b")
          .accounts;
  ASSERT_EQ(accounts.size(), 2);
  EXPECT_EQ(accounts[0].token, credentials::DigestOf("abc"));
  EXPECT_EQ(credentials::RoleIn(accounts[0].identity, "north"), v1::ROLE_DISPATCHER);
  EXPECT_EQ(credentials::RoleIn(accounts[0].identity, "North"), v1::ROLE_VIEWER);
  EXPECT_EQ(accounts[1].identity.name(), "CTC 1");
  EXPECT_EQ(accounts[1].token, std::nullopt);
  EXPECT_EQ(credentials::DescribeGrants(accounts[1].identity), R"(feed in "a:b")");
}

TEST(ATokenFile, ReadsBackAnyNameThatItWrites) {
  for (const std::string name : {"a b", "#1", "\"", "\"\"x\"", "a,b;c", "Zoë", "x\" admin:* \""}) {
    credentials::Account account;
    account.identity.set_name(name);
    *account.identity.add_grants() = credentials::ParseGrant("viewer:" + name);
    EXPECT_EQ(Read(credentials::FormatAccount(account)).accounts.at(0).identity.DebugString(),
              account.identity.DebugString());
  }
}

TEST(ATokenFile, NamesEachFaultButNeverAToken) {
  const std::string hash = kHash;
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"mp_secret", "line 1: write a name"},
      {"anna mp_secret viewer:*", "never the token itself"},
      {"mp_secret certificate viewer:*", "as tokens do"},
      {"anna certificate mp_secret", "a role must be one of"},
      {"anna " + hash + "0 viewer:*", "64 hex digits"},
      {"\nanna certificate dispacher:x",
       R"(line 2: a role must be one of viewer, feed, dispatcher, admin; did you mean "dispatcher"?)"},
      {"anna certificate admin", "admin needs a territory"},
      {"\"anna certificate admin:*", "a quote is not closed"},
      {"a " + hash + " viewer:*\nb " + hash + " admin:*", "line 2: line 1 has the same token"},
      {"a certificate viewer:*\na certificate admin:*", "has the same certificate"}};
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { Read(fault.first); },
                testing::ThrowsMessage<rail::InputError>(
                    AllOf(HasSubstr(fault.second), Not(HasSubstr("secret")))));
  }
}

}  // namespace
}  // namespace meetpass::test
