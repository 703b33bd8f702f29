#pragma once

#include <memory>
#include <string>

#include "server/access/rules.h"
#include "server/territory/registry.h"
#include "solver/messages/credentials/roles.h"

namespace meetpass::server {

// What one caller may do with one kind of call. What is not allowed throws Refusal, whose words do
// not depend on territories in which the caller has no role.
class Pass {
 public:
  // Throws if the rule allows the caller the call in no territory.
  Pass(const Rule& rule, std::shared_ptr<const messages::Identity> identity);

  const messages::Identity& identity() const { return *identity_; }
  bool Sees(const std::string& territory) const;

  // The territory need not exist.
  void Check(const std::string& territory) const;
  // Registry::Find among those that the caller sees, and Check.
  std::shared_ptr<Territory> Find(const Registry& registry, const std::string& id) const;

  Sender SenderIn(const Territory& territory) const;

 private:
  [[noreturn]] void Deny(const std::string& place) const;

  const Rule* rule_;
  std::shared_ptr<const messages::Identity> identity_;
};

}  // namespace meetpass::server
