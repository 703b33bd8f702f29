#include "proto/credentials/roles.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::credentials {
namespace {

// From ROLE_VIEWER on.
constexpr std::array<std::string_view, v1::Role_MAX> kNames = {"viewer", "feed", "dispatcher",
                                                               "admin"};

}  // namespace

std::string RoleName(v1::Role role) {
  if (role < v1::ROLE_VIEWER || role > v1::Role_MAX) return "no role";
  return std::string(kNames.at(role - v1::ROLE_VIEWER));
}

v1::Grant ParseGrant(std::string_view text) {
  const size_t colon = text.find(':');
  const std::string name = absl::AsciiStrToLower(std::string(text.substr(0, colon)));
  const auto* const found = std::ranges::find(kNames, name);
  if (found == kNames.end()) {
    throw rail::InputError(fmt::format("a role must be one of {}{}", fmt::join(kNames, ", "),
                                       text::DidYouMean(name, kNames)));
  }
  if (colon == std::string_view::npos || colon + 1 == text.size()) {
    throw rail::InputError(
        fmt::format("{0} needs a territory; write {0}:TERRITORY, or {0}:* for all", name));
  }
  v1::Grant grant;
  grant.set_role(static_cast<v1::Role>(v1::ROLE_VIEWER + (found - kNames.begin())));
  grant.set_territory(std::string(text.substr(colon + 1)));
  text::CheckId("the territory", grant.territory());
  return grant;
}

v1::Role RoleIn(const Identity& identity, std::string_view territory) {
  v1::Role role = v1::ROLE_UNSPECIFIED;
  for (const v1::Grant& grant : identity.grants()) {
    if (grant.territory() == territory || grant.territory() == kAllTerritories) {
      role = std::max(role, grant.role());
    }
  }
  return role;
}

std::string DescribePlace(std::string_view territory) {
  return " in " + (territory == kAllTerritories ? "all territories" : text::Quote(territory));
}

std::string DescribeGrants(const Identity& identity) {
  std::string text;
  int left = identity.grants_size();
  for (const v1::Grant& grant : identity.grants()) {
    text += RoleName(grant.role()) + DescribePlace(grant.territory());
    if (--left > 0) text += left == 1 ? " and " : ", ";
  }
  return text;
}

}  // namespace meetpass::credentials
