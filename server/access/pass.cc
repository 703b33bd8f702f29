#include "server/access/pass.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

#include "proto/text/quoting.h"

namespace meetpass::server {

using credentials::RoleIn;

Pass::Pass(const Rule& rule, std::shared_ptr<const credentials::Identity> identity)
    : rule_(&rule), identity_(std::move(identity)) {
  const auto will_do = [&](const v1::Grant& grant) { return grant.role() >= rule.role; };
  if (std::ranges::none_of(identity_->grants(), will_do)) Deny("");
}

bool Pass::Sees(const std::string& territory) const {
  return RoleIn(*identity_, territory) >= v1::ROLE_VIEWER;
}

void Pass::Check(const std::string& territory) const {
  if (RoleIn(*identity_, territory) < rule_->role) Deny(credentials::DescribePlace(territory));
  if (rule_->logged && !identity_->name().empty()) {
    spdlog::info("{} calls {}{}", identity_->name(), rule_->rpc,
                 credentials::DescribePlace(territory));
  }
}

std::shared_ptr<Territory> Pass::Find(const Registry& registry, const std::string& id) const {
  if (!id.empty()) Check(id);
  auto territory = registry.Find(id, std::bind_front(&Pass::Sees, this));
  if (id.empty()) Check(territory->id());
  return territory;
}

Sender Pass::SenderIn(const Territory& territory) const {
  if (identity_->name().empty()) return {};
  return {identity_->name(), RoleIn(*identity_, territory.id())};
}

void Pass::Deny(const std::string& place) const {
  throw Refusal(
      Refusal::Code::kPermissionDenied,
      fmt::format("{} needs the role {}{}; {} is {}", rule_->rpc,
                  credentials::RoleName(rule_->role), place, text::Quote(identity_->name()),
                  credentials::DescribeGrants(*identity_)));
}

}  // namespace meetpass::server
