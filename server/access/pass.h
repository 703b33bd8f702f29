#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "meetpass/v1/service.pb.h"
#include "proto/credentials/roles.h"
#include "server/territory/registry.h"

namespace meetpass::server {

// Where the caller must have the role.
enum class Scope : std::uint8_t {
  kNowhere,    // Not even a token is needed.
  kAnywhere,   // In any territory.
  kTerritory,  // In the one that the request is about.
  kEverywhere,
};

struct Rule {
  std::string_view service;
  std::string_view rpc;
  v1::Role role;  // The least that will do.
  Scope scope;
  bool logged = false;  // With the caller's name.
};

inline constexpr std::string_view kService = "meetpass.v1.ReschedulingService";

// Who may call what. A call that is not listed is refused. EventLog limits what a feed may send.
inline constexpr auto kRules = std::to_array<Rule>({
    {"grpc.health.v1.Health", "Check", v1::ROLE_UNSPECIFIED, Scope::kNowhere},
    {"grpc.health.v1.Health", "Watch", v1::ROLE_UNSPECIFIED, Scope::kNowhere},
    {"grpc.reflection.v1alpha.ServerReflection", "ServerReflectionInfo", v1::ROLE_VIEWER,
     Scope::kAnywhere},
    {kService, "GetIdentity", v1::ROLE_VIEWER, Scope::kAnywhere},
    {kService, "ListTerritories", v1::ROLE_VIEWER, Scope::kAnywhere},
    {kService, "GetTimetable", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "GetSchedule", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "WatchSchedule", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "GetSettings", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "ListDays", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "ListEvents", v1::ROLE_VIEWER, Scope::kTerritory},
    {kService, "ReportEvent", v1::ROLE_FEED, Scope::kTerritory},
    {kService, "FeedEvents", v1::ROLE_FEED, Scope::kTerritory},
    {kService, "WhatIf", v1::ROLE_DISPATCHER, Scope::kTerritory},
    {kService, "UpdateSettings", v1::ROLE_DISPATCHER, Scope::kTerritory, true},
    {kService, "PutTimetable", v1::ROLE_ADMIN, Scope::kTerritory, true},
    {kService, "DeleteTerritory", v1::ROLE_ADMIN, Scope::kTerritory, true},
    {kService, "Backup", v1::ROLE_ADMIN, Scope::kEverywhere, true},
});

// Null if there is none.
constexpr const Rule* FindRule(std::string_view service, std::string_view rpc) {
  for (const Rule& rule : kRules) {
    if (rule.rpc == rpc && rule.service == service) return &rule;
  }
  return nullptr;
}

// What one caller may do with one kind of call. What is not allowed throws Refusal, whose words do
// not depend on territories in which the caller has no role.
class Pass {
 public:
  // Throws if the rule allows the caller the call in no territory.
  Pass(const Rule& rule, std::shared_ptr<const credentials::Identity> identity);

  const credentials::Identity& identity() const { return *identity_; }
  bool Sees(const std::string& territory) const;

  // The territory need not exist.
  void Check(const std::string& territory) const;
  // Registry::Find among those that the caller sees, and Check.
  std::shared_ptr<Territory> Find(const Registry& registry, const std::string& id) const;

  Sender SenderIn(const Territory& territory) const;

 private:
  [[noreturn]] void Deny(const std::string& place) const;

  const Rule* rule_;
  std::shared_ptr<const credentials::Identity> identity_;
};

}  // namespace meetpass::server
