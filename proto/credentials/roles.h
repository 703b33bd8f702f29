#pragma once

#include <string>
#include <string_view>

#include "meetpass/v1/service.pb.h"

// Roles are ordered: each may do all that those before it may.
namespace meetpass::credentials {

using Identity = v1::GetIdentityResponse;

inline constexpr std::string_view kAllTerritories = "*";

// "dispatcher".
std::string RoleName(v1::Role role);

// Reads "dispatcher:north". Throws rail::InputError, which does not repeat the text: that may be a
// token in the wrong place.
v1::Grant ParseGrant(std::string_view text);

// The highest that the identity has there; ROLE_UNSPECIFIED if it has none. For kAllTerritories,
// the highest that it has in all of them.
v1::Role RoleIn(const Identity& identity, std::string_view territory);

// ` in "north"`, or ` in all territories`.
std::string DescribePlace(std::string_view territory);
// `dispatcher in "north" and viewer in all territories`.
std::string DescribeGrants(const Identity& identity);

}  // namespace meetpass::credentials
